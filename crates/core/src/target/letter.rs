//! One piece of news about a request.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::bytes::Bytes;
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::Image;
use crate::options::{Spec, Transition};

/// Tells a seat's requests apart. A later request has a higher id, whichever engine runs it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct RequestId(u64);

impl RequestId {
    pub(crate) fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

pub(crate) enum Notice {
    Started,
    /// An error request began in place of a main one that never did. Only a slot shows this.
    StartedQuietly,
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
    Frame(Image),
    AnimationEnded,
    /// One part failed. If that leaves the target with nothing to show, `verdict` names the last
    /// part that could have helped, and its error.
    Failed {
        part: usize,
        error: Error,
        is_first: bool,
        verdict: Option<(usize, Error)>,
    },
    /// The picture is taken away for now.
    Paused,
    /// The request is over.
    Cleared,
    HostStarted,
    HostStopped,
    HostDestroyed,
}

impl Notice {
    /// Whether it is still delivered once its request is over. A stop may be what ended it.
    pub(crate) fn outlives_request(&self) -> bool {
        self.is_farewell() || matches!(self, Self::HostStopped)
    }

    /// Whether it says that its request is over.
    pub(crate) fn is_farewell(&self) -> bool {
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

pub(crate) struct Letter {
    pub(crate) request: RequestId,
    pub(crate) spec: Arc<Spec>,
    pub(crate) notice: Notice,
}

impl Letter {
    /// The transition that a `Ready` notice should run.
    pub(crate) fn transition(&self) -> Option<Arc<dyn Transition>> {
        let Notice::Ready { part, image, is_first } = &self.notice else { return None };
        let transition = self.spec.parts[*part].options.transition.as_ref()?.as_ref()?;
        transition.applies(image.origin(), *is_first).then(|| transition.clone())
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
    fn receive(&self, letter: &Letter);
}

/// Nobody, for a preload.
impl Recipient for () {
    fn receive(&self, _: &Letter) {}
}
