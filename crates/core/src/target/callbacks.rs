//! The [`Target`] trait.

use std::sync::{Arc, Weak};

use super::binding::Binding;
use super::mailbox::{Delivery, Mailbox};
use super::notification::{NoPicture, Notice, Notification, Recipient};
use crate::decode::Transform;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::Image;
use crate::options::Transition;

/// Something that shows a picture. It is called on the [`Dispatcher`](crate::Dispatcher)'s thread, in
/// order, and may start, clear or destroy anything from any call.
///
/// The loader holds it weakly: dropping it ends its request. A widget that is not `Send` uses a
/// [`Slot`](crate::Slot) or a future instead.
///
/// ```
/// # use std::sync::Mutex;
/// # use alight_core::{Binding, Image, Target};
/// struct Cell {
///     binding: Binding,
///     shown: Mutex<Option<Image>>,
/// }
///
/// impl Target for Cell {
///     fn binding(&self) -> &Binding {
///         &self.binding
///     }
///
///     fn show(&self, image: Option<Image>) {
///         *self.shown.lock().unwrap() = image;
///     }
/// }
/// ```
#[allow(unused_variables, reason = "the names document the arguments")]
pub trait Target: Send + Sync + 'static {
    /// The binding that this target owns.
    fn binding(&self) -> &Binding;

    /// Shows `image`, or nothing, in place of whatever shows now. By default every call below that
    /// carries a picture ends here.
    fn show(&self, image: Option<Image>);

    /// The transformation for a request that sets none, or only adds some with `then`. It is asked on
    /// the thread that binds. Default: none.
    fn default_transform(&self) -> Option<Transform> {
        None
    }

    /// A load began. A picture found in memory skips this.
    fn on_started(&self, placeholder: Option<Image>) {
        self.show(placeholder);
    }

    /// More of the download is in. At most once a frame.
    fn on_progress(&self, progress: Progress) {}

    /// A rough picture from the download so far, if the request asked for previews.
    fn on_preview(&self, image: Image) {
        self.show(Some(image));
    }

    /// The picture, or before it a thumbnail. A new size or a changed source calls this again.
    fn on_ready(&self, image: Image, transition: Option<Arc<dyn Transition>>) {
        self.show(Some(image));
    }

    /// The picture that shows, or is about to, is stale, and its source is being asked about it.
    fn on_check_start(&self) {}

    /// That check is over, paused or cleared. A changed picture, or the failure of one that is gone, has
    /// been delivered before this.
    fn on_check_end(&self) {}

    /// The next frame of an animation is due.
    fn on_frame(&self, image: Image) {
        self.show(Some(image));
    }

    /// An animation has played to its end, and rests on its last frame.
    fn on_animation_end(&self) {}

    /// The load failed. `picture` is the request's fallback, error picture or placeholder.
    fn on_failed(&self, error: &Error, picture: Option<Image>) {
        self.show(picture);
    }

    /// The request was cleared or paused. Let go of its picture.
    fn on_cleared(&self, placeholder: Option<Image>) {
        self.show(placeholder);
    }

    /// The host started again.
    fn on_host_start(&self) {}

    /// The host stopped.
    fn on_host_stop(&self) {}

    /// The host was destroyed. `on_cleared` follows.
    fn on_host_destroy(&self) {}
}

/// What [`into_target`](crate::Request::into_target) accepts: an `Arc` of any [`Target`], or a
/// [`Slot`](crate::Slot), by reference.
#[derive(Clone)]
pub struct TargetRef<'a> {
    pub(crate) binding: &'a Binding,
    pub(crate) mailbox: Arc<Mailbox>,
    pub(crate) default_transform: Option<Transform>,
}

impl<'a, T: Target + ?Sized> From<&'a Arc<T>> for TargetRef<'a> {
    fn from(target: &'a Arc<T>) -> Self {
        let binding = target.binding();
        let mailbox =
            binding.mailbox(|| Mailbox::new(Arc::downgrade(target), Delivery::Dispatcher));
        Self { binding, mailbox, default_transform: target.default_transform() }
    }
}

impl std::fmt::Debug for TargetRef<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("TargetRef").field(self.binding).finish()
    }
}

impl<T: Target + ?Sized> Recipient for Weak<T> {
    fn receive(&self, notification: &Notification) {
        let Some(target) = self.upgrade() else { return };
        match &notification.notice {
            Notice::NoPicture { reason: NoPicture::Loading, is_quiet: false } => {
                target.on_started(notification.spec.placeholder());
            }
            Notice::Progress { progress, .. } => target.on_progress(*progress),
            Notice::Preview(image) => target.on_preview(image.clone()),
            Notice::Ready { image, .. } => {
                target.on_ready(image.clone(), notification.transition())
            }
            Notice::Frame(image) => target.on_frame(image.clone()),
            Notice::AnimationEnded => target.on_animation_end(),
            Notice::Failed { verdict: Some(failure), .. }
            | Notice::NoPicture { reason: NoPicture::Failed(failure), is_quiet: false } => {
                target.on_failed(&failure.error, notification.error_picture(failure));
            }
            Notice::NoPicture { reason: NoPicture::Paused, is_quiet: false } | Notice::Cleared => {
                target.on_cleared(notification.spec.placeholder());
            }
            Notice::CheckStarted => target.on_check_start(),
            Notice::CheckEnded => target.on_check_end(),
            Notice::HostStarted => target.on_host_start(),
            Notice::HostStopped => target.on_host_stop(),
            Notice::HostDestroyed => target.on_host_destroy(),
            Notice::Failed { .. }
            | Notice::NoPicture { .. }
            | Notice::Bytes(_)
            | Notice::Stored
            | Notice::SourceInfo(_) => {}
        }
    }
}
