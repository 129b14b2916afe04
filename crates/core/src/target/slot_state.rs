//! What a slot shows, and how notifications change it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::notification::{NoPicture, Notice, Notification, RequestId};
use crate::error::Error;
use crate::fetch::Progress;
use crate::image::Image;
use crate::options::{Blend, Transition};

/// Where a [`Slot`](crate::Slot)'s request stands.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum SlotStatus {
    /// It has no request, or its request was cleared.
    #[default]
    Empty,
    /// It is loading. It may show a placeholder, a preview or a thumbnail.
    Loading,
    /// It waits for its host to start or its manager to resume.
    Paused,
    /// It shows the picture.
    Ready,
    /// The load failed. A temporary failure stays bound, and is retried.
    Failed(Error),
}

/// What to draw for a [`Slot`](crate::Slot): `old` first, then `new` over it, as `blend` says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layers {
    /// What showed before, while a transition runs.
    pub old: Option<Image>,
    /// What shows now.
    pub new: Option<Image>,
    /// How to draw the two.
    pub blend: Blend,
    /// Whether a transition is running, so that the UI should draw again soon.
    pub in_transition: bool,
}

/// A transition that is running.
#[derive(Clone)]
pub(super) struct Fade {
    pub(super) old: Option<Image>,
    pub(super) transition: Arc<dyn Transition>,
    pub(super) began: Instant,
    pub(super) duration: Duration,
}

/// All that a slot has been told.
#[derive(Clone, Default)]
pub(super) struct SlotState {
    /// The newest request heard from, and whether it is over. Older notifications are ignored.
    pub(super) heard: (RequestId, bool),
    pub(super) status: SlotStatus,
    pub(super) image: Option<Image>,
    pub(super) progress: Option<Progress>,
    pub(super) fade: Option<Fade>,
}

impl SlotState {
    /// The state after `notification`, or `None` if it changes nothing. It runs no foreign code.
    pub(super) fn after(&self, notification: &Notification, fade: Option<&Fade>) -> Option<Self> {
        let heard = (notification.request, notification.notice.ends_request());
        if heard < self.heard {
            return None;
        }
        let showing = |status, image| Self { heard, status, image, progress: None, fade: None };
        let same_request =
            || if heard == self.heard { self.clone() } else { showing(SlotStatus::Loading, None) };
        Some(match &notification.notice {
            Notice::NoPicture { reason, is_quiet } => {
                let (status, picture) = match reason {
                    NoPicture::Loading => (SlotStatus::Loading, notification.spec.placeholder()),
                    NoPicture::Paused => (SlotStatus::Paused, notification.spec.placeholder()),
                    NoPicture::Failed(failure) => (
                        SlotStatus::Failed(failure.error.clone()),
                        notification.error_picture(failure),
                    ),
                };
                match same_request() {
                    before if *is_quiet && before.image.is_some() => {
                        Self { status, progress: None, ..before }
                    }
                    _ => showing(status, picture),
                }
            }
            Notice::Cleared => showing(SlotStatus::Empty, notification.spec.placeholder()),
            Notice::Failed { verdict: Some(failure), .. } => showing(
                SlotStatus::Failed(failure.error.clone()),
                notification.error_picture(failure),
            ),
            Notice::CheckEnded => Self { progress: None, ..same_request() },
            Notice::Progress { progress, .. } => {
                Self { progress: Some(*progress), ..same_request() }
            }
            Notice::Preview(image) | Notice::Frame(image) => {
                Self { image: Some(image.clone()), ..same_request() }
            }
            Notice::Ready { part, image, .. } => {
                let before = same_request();
                let fade = fade.map(|fade| Fade { old: before.image.clone(), ..fade.clone() });
                match notification.spec.parts[*part].is_thumbnail {
                    true => Self { image: Some(image.clone()), fade, ..before },
                    false => Self { fade, ..showing(SlotStatus::Ready, Some(image.clone())) },
                }
            }
            _ => return None,
        })
    }
}
