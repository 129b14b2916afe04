//! One piece of news about a request.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::bytes::Bytes;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::{Image, SourceInfo};
use crate::options::TransitionChoice;
use crate::options::{RequestSpec, Transition};

/// Tells a target's requests apart. A later request has a higher id, whichever engine runs it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RequestId(u64);

impl RequestId {
    pub(crate) fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The error that a whole request failed with, and the part whose error picture goes with it.
#[derive(Clone, Debug)]
pub(crate) struct Failure {
    pub(crate) part: usize,
    pub(crate) error: Error,
}

/// Where a request without its full picture stands.
#[derive(Clone, Debug)]
pub(crate) enum NoPicture {
    Loading,
    Paused,
    Failed(Failure),
}

/// What a notification says.
pub(crate) enum Notice {
    /// The request has no full picture, for this reason. Unless the notice is quiet, the placeholder
    /// or the error picture replaces what shows. Only a slot takes note of a quiet one.
    NoPicture {
        reason: NoPicture,
        is_quiet: bool,
    },
    Progress {
        part: usize,
        progress: Progress,
    },
    Preview(Image),
    Ready {
        part: usize,
        image: Image,
        is_first: bool,
    },
    Bytes(Bytes),
    /// The original is in the disk cache.
    Stored,
    SourceInfo(SourceInfo),
    Frame(Image),
    AnimationEnded,
    /// One part failed, which its listeners hear. If that leaves the recipient with nothing to show,
    /// it hears the `verdict`.
    Failed {
        part: usize,
        error: Error,
        is_first: bool,
        verdict: Option<Failure>,
    },
    /// The picture on show is stale, and its source is being asked about it.
    CheckStarted,
    CheckEnded,
    /// The request is over.
    Cleared,
    HostStarted,
    HostStopped,
    HostDestroyed,
}

impl Notice {
    /// Whether it is still delivered once its request is over. A stop may be what ended it.
    pub(crate) fn outlives_request(&self) -> bool {
        self.ends_request() || matches!(self, Self::HostStopped | Self::CheckEnded)
    }

    /// Whether it says that its request is over.
    pub(crate) fn ends_request(&self) -> bool {
        matches!(self, Self::Cleared | Self::HostDestroyed)
    }

    /// Whether it makes an undelivered `earlier` one pointless, so that a busy UI builds no backlog.
    pub(crate) fn replaces(&self, earlier: &Self) -> bool {
        matches!(
            (self, earlier),
            (Self::Progress { .. }, Self::Progress { .. })
                | (Self::Preview(_), Self::Preview(_))
                | (Self::Frame(_), Self::Frame(_))
        )
    }
}

/// A notice, with the request that it is about.
pub(crate) struct Notification {
    pub(crate) request: RequestId,
    pub(crate) spec: Arc<RequestSpec>,
    pub(crate) notice: Notice,
}

impl Notification {
    /// The transition that a `Ready` notice should run.
    pub(crate) fn transition(&self) -> Option<Arc<dyn Transition>> {
        let Notice::Ready { part, image, is_first } = &self.notice else { return None };
        let Some(TransitionChoice::With(transition)) = &self.spec.parts[*part].options.transition
        else {
            return None;
        };
        transition.applies(image.origin(), *is_first).then(|| transition.clone())
    }

    /// What to show for `failure`.
    pub(crate) fn error_picture(&self, failure: &Failure) -> Option<Image> {
        self.spec.parts[failure.part].picture_for(&failure.error)
    }

    /// Tells the listeners. Returns whether one of them takes over from the target.
    pub(crate) fn tell_listeners(&self) -> bool {
        let mut handled = false;
        match &self.notice {
            Notice::Ready { part, image, is_first } => {
                let part = &self.spec.parts[*part];
                for listener in &part.listeners {
                    handled |= listener.on_ready(&part.source, image, *is_first);
                }
            }
            Notice::Failed { part, error, is_first, .. } => {
                let part = &self.spec.parts[*part];
                for listener in &part.listeners {
                    handled |= listener.on_failed(&part.source, error, *is_first);
                }
            }
            Notice::Progress { part, progress } => {
                if let Some(on_progress) = &self.spec.parts[*part].on_progress {
                    on_progress(*progress);
                }
            }
            _ => {}
        }
        handled
    }
}

/// A target, a slot or a future.
pub(crate) trait Recipient: Send + Sync {
    fn receive(&self, notification: &Notification);
}

/// Nobody, for a preload.
impl Recipient for () {
    fn receive(&self, _: &Notification) {}
}
