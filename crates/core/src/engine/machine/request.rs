//! The state of one request.

use std::sync::Arc;

use smallvec::SmallVec;

use super::managers::ManagerId;
use super::playback::Playback;
use crate::cancel::Cancel;
use crate::engine::plan::JobId;
use crate::error::Error;
use crate::image::Image;
use crate::options::{Priority, Spec};
use crate::size::Size;
use crate::source::SourceKind;
use crate::target::{Mailbox, RequestId, TargetSize, View};

pub(super) struct Request {
    pub(super) id: RequestId,
    pub(super) manager: ManagerId,
    pub(super) spec: Arc<Spec>,
    pub(super) mailbox: Arc<Mailbox>,
    pub(super) view: View,
    /// Set after the request was made, and wins over its options.
    pub(super) priority: Option<Priority>,
    pub(super) parts: SmallVec<[Part; 1]>,
    pub(super) told: Told,
    /// The part whose picture is on show, which keeps it in use.
    pub(super) shown: Option<(usize, Image)>,
    pub(super) playback: Option<Box<Playback>>,
}

#[derive(Default)]
pub(super) struct Part {
    pub(super) state: PartState,
    pub(super) retries: u32,
    /// The manager's count of reconnects when this attempt began.
    pub(super) reconnects: u64,
    /// The memory cache has been asked a second time in this attempt.
    pub(super) asked_again: bool,
    /// Its picture is not in the memory cache, so asking there again would load it again.
    pub(super) skips_memory: bool,
}

#[derive(Default)]
pub(super) enum PartState {
    /// Not begun, paused, or not needed.
    #[default]
    Idle,
    Resolving(u64),
    Loading(JobId),
    BackingOff(Cancel),
    Failed(Error),
    Done,
}

/// What the target was last told to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Told {
    Nothing,
    Started,
    Paused,
    Failed,
    Ready,
}

impl Request {
    pub(super) fn priority(&self, index: usize) -> Priority {
        let part = &self.spec.parts[index];
        match self.priority {
            Some(priority) if part.is_thumbnail => priority.raised(),
            Some(priority) => priority,
            None => part.priority(),
        }
    }

    /// Whether a part should begin: its turn has come, and it is no worse than what is on show.
    pub(super) fn is_due(&self, index: usize) -> bool {
        let after = self.spec.parts[index].after;
        matches!(self.parts[index].state, PartState::Idle)
            && after.is_none_or(|earlier| self.error(earlier).is_some())
            && self.shown.as_ref().is_none_or(|(shown, _)| index <= *shown)
    }

    /// The size to load a part for, or `None` while the target has none.
    pub(super) fn size(&self, index: usize) -> Option<Option<Size>> {
        let part = &self.spec.parts[index];
        part.options.size.or(match self.view.size {
            TargetSize::Pixels(size) => Some(Some(size)),
            TargetSize::Unknown if !matches!(part.source.0, SourceKind::None) => None,
            TargetSize::Unknown | TargetSize::Original => Some(None),
        })
    }

    pub(super) fn error(&self, index: usize) -> Option<&Error> {
        match &self.parts[index].state {
            PartState::Failed(error) => Some(error),
            _ => None,
        }
    }

    /// The part whose picture is on show, unless that is a thumbnail.
    pub(super) fn full_picture(&self) -> Option<(usize, &Image)> {
        let (index, image) = self.shown.as_ref()?;
        (!self.spec.parts[*index].is_thumbnail).then_some((*index, image))
    }

    /// The last error, once the main load and all its error requests have failed.
    pub(super) fn verdict(&self) -> Option<(usize, Error)> {
        let mut full = (0..self.parts.len()).filter(|&index| !self.spec.parts[index].is_thumbnail);
        let last = full.try_fold(None, |_, index| Some(Some((index, self.error(index)?))))??;
        Some((last.0, last.1.clone()))
    }

    pub(super) fn has_thumbnail(&self) -> bool {
        self.spec.parts.iter().any(|part| part.is_thumbnail && part.after.is_none())
    }
}
