//! Playing an animation for one target: one frame is decoded ahead, and due a delay after the last.

use std::time::Duration;

use super::Machine;
use super::activity::{Activity, Step};
use crate::cancel::Cancel;
use crate::engine::plan::{Effect, Permit, Timer, Work};
use crate::engine::queue::Lane;
use crate::image::{Animation, Frame, Image, Playhead};
use crate::options::Priority;
use crate::target::{Notice, Seat, Visibility};

pub(super) struct Playback {
    animation: Animation,
    /// Plays that have not ended, or `None` for an endless loop.
    plays_left: Option<u32>,
    /// Away while a frame decodes, and not opened until one is needed.
    playhead: Option<Playhead>,
    frames_this_loop: u64,
    decoding: Activity,
    /// The frame on show, once it is no longer the request's own image.
    current: Option<Image>,
    next: Option<Frame>,
    wait: Wait,
}

/// The delay of the frame on show.
enum Wait {
    /// The first frame has to be decoded again to learn it.
    Unknown,
    Halted(Duration),
    Running(Duration, Cancel),
    Over,
    /// The animation rests on its last frame.
    Ended,
}

impl Playback {
    pub(super) fn frame(&self) -> Option<Image> {
        self.current.clone()
    }
}

impl Machine {
    /// Plays what is on show from its first frame, if it moves.
    pub(super) fn begin_playback(&mut self, seat: Seat) {
        self.end_playback(seat);
        let Some(request) = self.requests.get_mut(&seat).filter(|r| r.spec.is_bound) else {
            return;
        };
        let Some((part, image)) = &request.shown else { return };
        let Some(animation) = image.animation() else { return };
        let plays = request.spec.parts[*part].options.plays.unwrap_or(animation.plays());
        request.playback = Some(Box::new(Playback {
            animation,
            plays_left: plays.count(),
            playhead: None,
            frames_this_loop: 0,
            decoding: Activity::Idle,
            current: None,
            next: None,
            wait: Wait::Unknown,
        }));
        self.advance_playback(seat);
    }

    pub(super) fn end_playback(&mut self, seat: Seat) {
        let Some(mut playback) = self.requests.get_mut(&seat).and_then(|r| r.playback.take())
        else {
            return;
        };
        self.abandon(std::mem::take(&mut playback.decoding));
        if let Wait::Running(_, timer) = &playback.wait {
            self.cancel(timer.clone());
        }
        self.effects.push(Effect::Discard(playback));
    }

    /// Shows, times and decodes whatever is next, or halts if the target is out of sight.
    pub(super) fn advance_playback(&mut self, seat: Seat) {
        let age = self.next_serial();
        let Some(request) = self.requests.get_mut(&seat) else { return };
        let Some(playback) = &mut request.playback else { return };
        let is_started =
            self.managers.get(&request.manager).is_some_and(|manager| manager.is_started);
        if !is_started || request.view.visibility != Visibility::Visible {
            return self.halt_playback(seat);
        }
        let due = playback.next.take_if(|_| matches!(playback.wait, Wait::Over));
        if let Some(frame) = &due {
            playback.wait = Wait::Halted(frame.delay);
        }
        let past = due.as_ref().and_then(|frame| playback.current.replace(frame.image.clone()));
        if let Wait::Halted(delay) = playback.wait {
            let timer = Cancel::default();
            playback.wait = Wait::Running(delay, timer.clone());
            self.effects.push(Effect::Sleep(delay, timer, Timer::Frame(seat)));
        }
        if playback.next.is_none()
            && playback.decoding.is_idle()
            && !matches!(playback.wait, Wait::Ended)
        {
            let place = self.scheduler.enqueue(
                Lane::Frames,
                Priority::Normal,
                age,
                Step::NextFrame(seat),
                0,
            );
            playback.decoding = Activity::Queued(place);
        }
        self.discard(past);
        due.into_iter().for_each(|frame| self.notify(seat, Notice::Frame(frame.image)));
    }

    /// A decode that has begun is left to end, because it has the playhead.
    fn halt_playback(&mut self, seat: Seat) {
        let Some(playback) = self.playback(seat) else { return };
        let queued = match playback.decoding {
            Activity::Queued(_) => std::mem::take(&mut playback.decoding),
            _ => Activity::Idle,
        };
        if let Wait::Running(delay, timer) = &playback.wait {
            let timer = timer.clone();
            playback.wait = Wait::Halted(*delay);
            self.cancel(timer);
        }
        self.abandon(queued);
    }

    pub(super) fn start_frame(&mut self, seat: Seat, running: Activity) -> Option<Work> {
        let playback = self.playback(seat)?;
        playback.decoding = running;
        let playhead = playback.playhead.take().unwrap_or_else(|| playback.animation.playhead());
        Some(Work::NextFrame(seat, playhead))
    }

    /// `frame` is `Ok(None)` at the end of a loop. The playhead is taken only if it is still needed.
    pub(crate) fn frame_decoded(
        &mut self,
        permit: &Permit,
        seat: Seat,
        playhead: &mut Option<Playhead>,
        frame: Result<Option<&Frame>, ()>,
    ) {
        let is_wanted = self.finish(permit);
        let Some(playback) = self.playback(seat).filter(|_| is_wanted) else { return };
        playback.decoding = Activity::Idle;
        if let Ok(Some(frame)) = frame {
            playback.playhead = playhead.take();
            playback.frames_this_loop += 1;
            match playback.wait {
                Wait::Unknown => playback.wait = Wait::Halted(frame.delay),
                _ => playback.next = Some(frame.clone()),
            }
            return self.advance_playback(seat);
        }
        playback.plays_left = playback.plays_left.map(|plays| plays - 1);
        let moves = std::mem::take(&mut playback.frames_this_loop) > 1;
        if frame.is_ok() && moves && playback.plays_left != Some(0) {
            return self.advance_playback(seat);
        }
        if let Wait::Running(_, timer) = std::mem::replace(&mut playback.wait, Wait::Ended) {
            self.cancel(timer);
        }
        self.notify(seat, Notice::AnimationEnded);
    }

    pub(super) fn frame_due(&mut self, seat: Seat) {
        if let Some(playback) = self.playback(seat) {
            playback.wait = Wait::Over;
            self.advance_playback(seat);
        }
    }

    fn playback(&mut self, seat: Seat) -> Option<&mut Playback> {
        self.requests.get_mut(&seat)?.playback.as_deref_mut()
    }
}
