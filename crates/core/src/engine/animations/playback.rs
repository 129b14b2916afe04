//! One animation, played for targets that are in step.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::{Duration, SystemTime};

use super::frames::{FrameOrder, FrameOutcome, TimedFrame};
use super::play_clock::PlayClock;
use super::{AnimationNews, PlaybackKey};
use crate::cancel::Cancel;
use crate::engine::context::Context;
use crate::engine::effect::Timer;
use crate::engine::ids::{Owner, PlaybackId};
use crate::engine::queues::{Lane, Rank, TaskId};
use crate::image::{Animation, FrameCursor, Image};
use crate::target::TargetId;

/// A playback that is further behind than this, as after a sleep, does not race through the rest.
const MOST_LAG: Duration = Duration::from_secs(5);

/// A playhead, one frame decoded ahead of it, and the targets that it feeds.
pub(super) struct Playback {
    pub(super) id: PlaybackId,
    pub(super) key: PlaybackKey,
    animation: Animation,
    /// The targets that can be seen. It plays while there is one.
    pub(super) visible: BTreeSet<TargetId>,
    /// The others, each with the count of frames shown when it last saw one.
    pub(super) hidden: BTreeMap<TargetId, u64>,
    playhead: Playhead,
    clock: PlayClock,
    next: Next,
    timer: Option<Cancel>,
    /// Away while a frame decodes.
    cursor: Option<Box<dyn FrameCursor>>,
    canvas_bytes: usize,
}

/// How far the animation has got.
#[derive(Clone)]
struct Playhead {
    /// The frame on show, once that is no longer the request's own image.
    current: Option<Image>,
    frames_shown: u64,
    /// When the frame on show began, on the play clock.
    current_started_at: Duration,
    next_index: u32,
    /// When that frame begins, on the play clock.
    next_starts_at: Duration,
    /// Plays that have not ended, or `None` for an endless loop.
    plays_left: Option<u32>,
}

/// What follows the frame on show.
enum Next {
    NotAskedFor,
    Decoding(TaskId),
    Frame(TimedFrame),
    /// The end, which is told once the last frame's delay has passed.
    End,
    /// Nothing: it rests on its last frame.
    Rest,
}

impl Playback {
    pub(super) fn new(id: PlaybackId, key: PlaybackKey, animation: Animation) -> Self {
        Self {
            id,
            key,
            animation,
            visible: BTreeSet::new(),
            hidden: BTreeMap::new(),
            playhead: Playhead {
                current: None,
                frames_shown: 0,
                current_started_at: Duration::ZERO,
                next_index: 0,
                next_starts_at: Duration::ZERO,
                plays_left: key.plays.count(),
            },
            clock: PlayClock::default(),
            next: Next::NotAskedFor,
            timer: None,
            cursor: None,
            canvas_bytes: 0,
        }
    }

    /// Whether a target that joins now would miss nothing that matters.
    pub(super) fn can_be_joined(&self) -> bool {
        let has_ended = matches!(self.next, Next::Rest);
        !has_ended && (self.playhead.plays_left.is_none() || self.playhead.current.is_none())
    }

    pub(super) fn current_frame(&self) -> Option<&Image> {
        self.playhead.current.as_ref()
    }

    pub(super) fn frames_shown(&self) -> u64 {
        self.playhead.frames_shown
    }

    pub(super) fn task(&self) -> Option<TaskId> {
        if let Next::Decoding(task) = self.next { Some(task) } else { None }
    }

    pub(super) fn canvas_bytes(&self) -> usize {
        self.canvas_bytes
    }

    /// Its canvas, the frame on show and the one ahead.
    pub(super) fn memory_bytes(&self) -> usize {
        let ahead =
            if let Next::Frame(frame) = &self.next { frame.image.memory_bytes() } else { 0 };
        self.canvas_bytes + ahead + self.current_frame().map_or(0, Image::memory_bytes)
    }

    /// Whether it can be seen and yet waits for nothing, which must never be so.
    pub(super) fn is_stuck(&self) -> bool {
        !self.visible.is_empty()
            && self.timer.is_none()
            && !matches!(self.next, Next::Decoding(_) | Next::Rest)
    }

    /// Shows, times and decodes whatever is next, or halts if no target can be seen.
    ///
    /// Hidden targets of an animation that ends must not miss any of it. Before it moves on without
    /// them, they get a playback of their own, which is returned.
    pub(super) fn advance(
        &mut self,
        news: &mut VecDeque<(TargetId, AnimationNews)>,
        cx: &mut Context,
    ) -> Option<Self> {
        self.clock.update(cx.now, !self.visible.is_empty());
        if self.visible.is_empty() {
            self.cancel_timer(cx);
            return None;
        }
        self.clock.set_at_most(self.playhead.next_starts_at.saturating_add(MOST_LAG));
        let mut left_behind = None;
        if let Some(due_at) = self.next_due_at() {
            if due_at > self.clock.elapsed() {
                let delay = due_at - self.clock.elapsed();
                self.timer.get_or_insert_with(|| cx.set_timer(delay, Timer::Frame(self.id)));
                return None;
            }
            self.cancel_timer(cx);
            left_behind = self.split_off_hidden(cx);
            self.show_next(due_at, news, cx);
        }
        if matches!(self.next, Next::NotAskedFor) {
            let age = cx.next_serial();
            self.next = Next::Decoding(cx.queues.enqueue(
                Owner::Playback(self.id),
                Lane::Frames,
                Rank::Normal,
                age,
            ));
        }
        left_behind
    }

    fn next_due_at(&self) -> Option<Duration> {
        match &self.next {
            Next::Frame(frame) => Some(self.playhead.next_starts_at.saturating_add(frame.dropped)),
            Next::End => Some(self.playhead.next_starts_at),
            Next::NotAskedFor | Next::Decoding(_) | Next::Rest => None,
        }
    }

    fn show_next(
        &mut self,
        due_at: Duration,
        news: &mut VecDeque<(TargetId, AnimationNews)>,
        cx: &mut Context,
    ) {
        let Next::Frame(frame) = std::mem::replace(&mut self.next, Next::NotAskedFor) else {
            news.extend(self.visible.iter().map(|&target| (target, AnimationNews::Ended)));
            self.next = Next::Rest;
            return self.release_canvas(cx);
        };
        self.playhead.current_started_at = due_at;
        self.playhead.next_index = frame.index + 1;
        self.playhead.next_starts_at = due_at.saturating_add(frame.delay);
        // The very first frame is on show already, and was decoded only to learn its delay.
        if frame.index == 0 && self.playhead.current.is_none() {
            return cx.discard([frame.image]);
        }
        news.extend(
            self.visible.iter().map(|&target| (target, AnimationNews::Frame(frame.image.clone()))),
        );
        self.playhead.frames_shown += 1;
        cx.discard(self.playhead.current.replace(frame.image));
    }

    fn split_off_hidden(&mut self, cx: &mut Context) -> Option<Self> {
        let stays_on_first_frame = self.playhead.current.is_none()
            && matches!(&self.next, Next::Frame(frame) if frame.index == 0);
        if self.hidden.is_empty() || self.playhead.plays_left.is_none() || stays_on_first_frame {
            return None;
        }
        Some(Self {
            hidden: std::mem::take(&mut self.hidden),
            playhead: self.playhead.clone(),
            clock: PlayClock::halted_at(self.playhead.current_started_at),
            next: if matches!(self.next, Next::End) { Next::End } else { Next::NotAskedFor },
            ..Self::new(PlaybackId(cx.next_serial()), self.key, self.animation.clone())
        })
    }

    /// A timer is trusted over the system's clock, which may have been set back meanwhile.
    pub(super) fn timer_fired(&mut self, now: SystemTime) {
        self.timer = None;
        self.clock.update(now, true);
        self.clock.set_at_least(self.next_due_at().unwrap_or_default());
    }

    /// Called when the frame's turn has come.
    pub(super) fn start_task(&mut self, now: SystemTime) -> FrameOrder {
        self.clock.update(now, !self.visible.is_empty());
        FrameOrder {
            animation: self.animation.clone(),
            cursor: self.cursor.take(),
            index: self.playhead.next_index,
            late_by: self
                .clock
                .elapsed()
                .saturating_sub(self.playhead.next_starts_at)
                .min(MOST_LAG),
        }
    }

    pub(super) fn frame_decoded(&mut self, outcome: &mut FrameOutcome) {
        self.cursor = outcome.cursor.take();
        self.canvas_bytes = self.cursor.as_ref().map_or(0, |cursor| cursor.canvas_bytes());
        self.next = match &outcome.frame {
            Ok(Some(frame)) => Next::Frame(frame.clone()),
            Ok(None) => self.loop_ended(),
            Err(_) => Next::End,
        };
    }

    fn loop_ended(&mut self) -> Next {
        let moves = self.playhead.next_index > 1;
        self.playhead.plays_left = self.playhead.plays_left.map(|plays| plays - 1);
        if !moves || self.playhead.plays_left == Some(0) {
            return Next::End;
        }
        self.playhead.next_index = 0;
        Next::NotAskedFor
    }

    /// Gives back all but the frame on show. If it plays again, it decodes its way back to here.
    pub(super) fn release_canvas(&mut self, cx: &mut Context) {
        if let Some(task) = self.task() {
            cx.cancel_task(task);
        }
        if matches!(self.next, Next::Decoding(_) | Next::Frame(_)) {
            cx.discard([std::mem::replace(&mut self.next, Next::NotAskedFor)]);
        }
        cx.discard(self.cursor.take());
        self.canvas_bytes = 0;
    }

    pub(super) fn cancel_timer(&mut self, cx: &mut Context) {
        if let Some(timer) = self.timer.take() {
            cx.cancel_timer(timer);
        }
    }
}
