//! What callers and managers do to a whole request: bind, clear, pause, resume, resize.

use std::sync::Arc;

use super::Machine;
use super::managers::ManagerId;
use super::request::{Part, PartState, Request, Told};
use crate::engine::plan::{Effect, PartId};
use crate::image::Origin;
use crate::options::{Priority, Spec};
use crate::target::{Letter, Mailbox, Notice, RequestId, Seat, TargetSize, View, Visibility};

pub(crate) struct Bind<'a> {
    pub(crate) seat: Seat,
    pub(crate) manager: ManagerId,
    pub(crate) spec: &'a Arc<Spec>,
    pub(crate) mailbox: &'a Arc<Mailbox>,
    pub(crate) view: View,
    /// The seat's last request, if the new one is equivalent to it.
    pub(crate) equivalent: Option<&'a Arc<Spec>>,
}

impl Machine {
    pub(crate) fn bind(&mut self, bind: Bind<'_>) {
        let Bind { seat, manager, spec, mailbox, view, equivalent } = bind;
        let can_go_on = self.requests.get(&seat).is_some_and(|old| {
            let reloads =
                old.full_picture().is_some() && spec.main().options.skip_memory_cache == Some(true);
            old.manager == manager
                && !reloads
                && equivalent.is_some_and(|same| Arc::ptr_eq(same, &old.spec))
        });
        if can_go_on {
            return self.take_over(seat, spec);
        }
        self.clear(seat);
        let request = Request {
            id: RequestId::next(),
            manager,
            spec: spec.clone(),
            mailbox: mailbox.clone(),
            view,
            priority: None,
            parts: spec.parts.iter().map(|_| Part::default()).collect(),
            told: Told::Nothing,
            shown: None,
            playback: None,
        };
        self.requests.insert(seat, Box::new(request));
        match self.managers.get_mut(&manager) {
            Some(manager) => {
                manager.seats.insert(seat);
                self.advance(seat);
            }
            None => self.clear(seat),
        }
    }

    /// Keeps a request going with the listeners and priority of an equivalent one.
    fn take_over(&mut self, seat: Seat, spec: &Arc<Spec>) {
        let Some(request) = self.requests.get_mut(&seat) else { return };
        let old = std::mem::replace(&mut request.spec, spec.clone());
        let finished = request.full_picture().map(|(part, image)| (part, image.clone()));
        let frame = request.playback.as_ref().and_then(|playback| playback.frame());
        self.discard(Some(old));
        self.change_priority(seat, None);
        match finished {
            Some((part, image)) => {
                self.totals.hits.count(Origin::Memory);
                let no_store = image.record().is_some_and(|record| record.freshness.no_store);
                self.notify(
                    seat,
                    Notice::Ready {
                        part,
                        image: image.with_origin(Origin::Memory),
                        is_first: true,
                    },
                );
                frame.into_iter().for_each(|frame| self.notify(seat, Notice::Frame(frame)));
                // Asking again is the moment to notice that the source has changed.
                self.reset_parts(seat, |request, index| {
                    index == part
                        && !(no_store || request.parts[index].skips_memory)
                        && matches!(
                            request.parts[index].state,
                            PartState::Done | PartState::Failed(_)
                        )
                });
            }
            None => self.reset_parts(seat, |request, index| request.error(index).is_some()),
        }
        self.advance(seat);
    }

    pub(crate) fn clear(&mut self, seat: Seat) {
        self.notify(seat, Notice::Cleared);
        self.forget(seat);
    }

    /// Ends a request without telling it.
    pub(super) fn forget(&mut self, seat: Seat) {
        self.reset_parts(seat, |request, index| {
            matches!(request.parts[index].state, PartState::Loading(_) | PartState::BackingOff(_))
        });
        self.end_playback(seat);
        let Some(request) = self.requests.remove(&seat) else { return };
        if let Some(manager) = self.managers.get_mut(&request.manager) {
            manager.seats.remove(&seat);
        }
        self.effects.push(Effect::Discard(request));
    }

    /// Stops unfinished loads. What is on show stays.
    pub(super) fn pause(&mut self, seat: Seat) {
        self.reset_parts(seat, |request, index| {
            matches!(request.parts[index].state, PartState::Loading(_) | PartState::BackingOff(_))
        });
        if self
            .requests
            .get(&seat)
            .is_some_and(|request| request.told == Told::Started && !request.has_thumbnail())
        {
            self.announce(seat, Told::Paused);
        }
    }

    /// Stops all loads and lets go of the picture. A failure stays as it is.
    pub(super) fn release(&mut self, seat: Seat) {
        self.reset_parts(seat, |request, index| request.error(index).is_none());
        self.end_playback(seat);
        let Some(request) = self.requests.get_mut(&seat) else { return };
        let (shown, told) = (request.shown.take(), request.told);
        self.discard(shown);
        if told != Told::Failed {
            self.announce(seat, Told::Paused);
        }
    }

    /// Begins what was paused, and again what failed for a temporary reason.
    pub(super) fn resume(&mut self, seat: Seat) {
        self.reset_parts(seat, |request, index| {
            let is_needed = request.full_picture().is_none_or(|(shown, _)| shown == index);
            is_needed
                && match &request.parts[index].state {
                    PartState::Failed(error) => error.is_temporary(),
                    state => matches!(state, PartState::BackingOff(_)),
                }
        });
        self.advance(seat);
    }

    pub(crate) fn set_view(&mut self, seat: Seat, mut view: View) {
        let Some(request) =
            self.requests.get_mut(&seat).filter(|r| view.revision > r.view.revision)
        else {
            return;
        };
        // A target that collapses for a moment is not worth a reload.
        if view.size == TargetSize::Unknown {
            view.size = request.view.size;
        }
        let before = std::mem::replace(&mut request.view, view);
        if view.size != before.size {
            self.reset_parts(seat, |request, index| {
                request.spec.parts[index].options.size.is_none() && request.error(index).is_none()
            });
        }
        match (before.visibility, view.visibility) {
            (_, Visibility::Detached) => self.release(seat),
            (Visibility::Detached, _) => self.resume(seat),
            _ => self.advance(seat),
        }
        self.advance_playback(seat);
    }

    pub(crate) fn change_priority(&mut self, seat: Seat, priority: Option<Priority>) {
        let Some(request) = self.requests.get_mut(&seat) else { return };
        request.priority = priority;
        for index in 0..request.parts.len() {
            let Some(request) = self.requests.get(&seat) else { return };
            if let PartState::Loading(job) = request.parts[index].state {
                self.join(job, PartId { seat, index }, request.priority(index));
            }
        }
    }

    /// Tells a target with no picture that its load has started, or is paused.
    pub(super) fn announce(&mut self, seat: Seat, news: Told) {
        let Some(request) = self.requests.get_mut(&seat) else { return };
        if request.shown.is_none()
            && std::mem::replace(&mut request.told, news) != news
            && request.spec.is_bound
        {
            self.notify(seat, if news == Told::Started { Notice::Started } else { Notice::Paused });
        }
    }

    pub(super) fn notify(&mut self, seat: Seat, notice: Notice) {
        if let Some(request) = self.requests.get(&seat) {
            let letter = Letter { request: request.id, spec: request.spec.clone(), notice };
            self.effects.push(Effect::Notify(request.mailbox.clone(), Some(letter)));
        }
    }
}
