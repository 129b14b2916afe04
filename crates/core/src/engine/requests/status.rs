//! A request's status. It is worked out from the parts after every change, and never set.

use super::request::{PartState, Request};
use crate::engine::context::Context;
use crate::target::{Failure, NoPicture, Notice};

/// Where a request stands, as its target is to see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Loading,
    Paused,
    Ready,
    Failed,
}

/// What the target has been told, so that it hears only of changes.
#[derive(Default)]
pub(super) struct Announced {
    status: Option<Status>,
    /// The status that put the present picture in the target. It is `Ready` for a thumbnail too.
    displayed: Option<Status>,
    is_checking: bool,
}

impl Announced {
    /// Called when a picture has gone to the target.
    pub(super) fn note_picture(&mut self) {
        self.displayed = Some(Status::Ready);
    }

    /// Called when the request's failure has gone to the target along with that of its last part.
    pub(super) fn note_verdict(&mut self) {
        self.displayed = Some(Status::Failed);
        self.status = Some(Status::Failed);
    }
}

impl Request {
    /// `None` during a look in memory, since a hit goes straight to `Ready`.
    pub(super) fn status(&self) -> Option<Status> {
        let is_looking_up =
            |index: usize| matches!(self.parts[index].state, PartState::LookingUp(_));
        if self.full_picture().is_some() {
            Some(Status::Ready)
        } else if self.failure().is_some() {
            Some(Status::Failed)
        } else if self.full_parts().any(is_looking_up) {
            None
        } else {
            Some(self.waiting_status())
        }
    }

    pub(super) fn waiting_status(&self) -> Status {
        if self.may_load() { Status::Loading } else { Status::Paused }
    }

    /// The last error, once the main load and all its error requests have failed.
    pub(super) fn failure(&self) -> Option<Failure> {
        let (part, error) =
            self.full_parts().try_fold(None, |_, part| Some(Some((part, self.error(part)?))))??;
        Some(Failure { part, error: error.clone() })
    }

    fn full_parts(&self) -> impl Iterator<Item = usize> {
        (0..self.parts.len()).filter(|&index| !self.spec.parts[index].is_thumbnail)
    }

    /// Tells a target whatever has changed about the request's status.
    pub(super) fn announce(&mut self, cx: &mut Context) {
        if let Some(status) = self.status() {
            self.announce_status(status, cx);
        }
        self.announce_check(cx);
    }

    pub(super) fn announce_status(&mut self, status: Status, cx: &mut Context) {
        let is_news = self.announced.status.replace(status) != Some(status);
        let reason = match status {
            // The picture itself says so.
            Status::Ready => return,
            Status::Loading => NoPicture::Loading,
            Status::Paused => NoPicture::Paused,
            Status::Failed => {
                NoPicture::Failed(self.failure().expect("that is what the status means"))
            }
        };
        let is_quiet = self.is_quiet(status);
        if !is_quiet || self.announced.displayed.is_none() {
            self.announced.displayed = Some(status);
        }
        if self.spec.is_bound() && (is_news || !is_quiet) {
            self.notify(Notice::NoPicture { reason, is_quiet }, cx);
        }
    }

    /// Whether the target keeps what it displays. The last two cases are Glide's.
    fn is_quiet(&self, status: Status) -> bool {
        let has_thumbnail =
            self.spec.parts.iter().any(|part| part.is_thumbnail && part.after.is_none());
        match (self.announced.displayed, status) {
            _ if self.shown.is_some() => true,
            (Some(displayed), _) if displayed == status => true,
            // Pausing a load with a thumbnail clears nothing.
            (Some(Status::Loading), Status::Paused) => has_thumbnail && !self.is_detached(),
            // An error request sends no start of its own.
            (None, Status::Loading) => self.error(0).is_some(),
            _ => false,
        }
    }

    pub(super) fn announce_check(&mut self, cx: &mut Context) {
        let is_checking = self
            .parts
            .iter()
            .any(|part| matches!(part.state, PartState::AwaitingCheck(_) | PartState::Checking));
        if std::mem::replace(&mut self.announced.is_checking, is_checking) != is_checking {
            self.notify(if is_checking { Notice::CheckStarted } else { Notice::CheckEnded }, cx);
        }
    }

    /// Panics unless the target has heard the status that the request has.
    pub(super) fn check_announced(&self) {
        assert!(
            self.status().is_none_or(|status| self.announced.status == Some(status)),
            "a target has a wrong status"
        );
    }
}
