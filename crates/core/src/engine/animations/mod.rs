//! One playback for each set of targets that show an animation in step, so that each frame is
//! decoded and resized once for all of them.
//!
//! | A playback that | On | Then |
//! |---|---|---|
//! | plays | its next frame being decoded | waits until that is due on the file's clock |
//! | plays | the frame being due | shows it, and decodes the next, dropping those that are over |
//! | plays | the last frame's delay passing | rests, with no canvas |
//! | plays | its last visible target being hidden or stopped | halts, with no timer |
//! | is halted | a target being visible again | plays on from the same frame |
//! | is halted | a trim, or too many halted canvases | gives its canvas back |
//! | any | its last target leaving | ends |
//!
//! A target joins an endless loop wherever that is. It joins an animation that ends only at its
//! first frame.

mod frames;
mod play_clock;
mod playback;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use lru::LruCache;
use rustc_hash::FxHashMap;

pub(super) use self::frames::{FrameOrder, FrameOutcome};
use self::playback::Playback;
use super::context::Context;
use super::effect::Work;
use super::ids::PlaybackId;
use super::queues::TaskId;
use crate::cache::CacheKey;
use crate::image::{Image, Plays};
use crate::record::Version;
use crate::target::TargetId;

/// The memory that halted playbacks may keep in canvases, so as to go on without delay.
const HALTED_CANVAS_BYTES: usize = 16 << 20;

/// What a request tells the animations.
pub(super) enum AnimationOrder {
    /// The target shows this animated result. It does not play until it is set visible.
    Join(Image, Plays),
    SetVisible(bool),
    /// The target has been given the first frame again, and needs the current one.
    RepeatFrame,
    Leave,
}

/// What a playback tells a target.
pub(super) enum AnimationNews {
    Frame(Image),
    Ended,
}

/// Targets with the same key see the same frames.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PlaybackKey {
    result: CacheKey,
    version: Version,
    plays: Plays,
}

/// The playbacks of all animations that targets show.
pub(super) struct Animations {
    table: FxHashMap<PlaybackId, Playback>,
    by_target: FxHashMap<TargetId, PlaybackId>,
    /// The newest playback of each animation, which a target may be able to join.
    newest: FxHashMap<PlaybackKey, PlaybackId>,
    /// The halted playbacks that have a canvas, with its size, longest halted first.
    halted: LruCache<PlaybackId, usize>,
    halted_bytes: usize,
    news: VecDeque<(TargetId, AnimationNews)>,
}

impl Animations {
    pub(super) fn new() -> Self {
        Self {
            table: FxHashMap::default(),
            by_target: FxHashMap::default(),
            newest: FxHashMap::default(),
            halted: LruCache::unbounded(),
            halted_bytes: 0,
            news: VecDeque::new(),
        }
    }

    pub(super) fn handle_order(
        &mut self,
        target: TargetId,
        order: AnimationOrder,
        cx: &mut Context,
    ) {
        if let AnimationOrder::Join(image, plays) = &order {
            self.join(target, image, *plays, cx);
        }
        let id = self.by_target[&target];
        let playback = self.table.get_mut(&id).expect("a playback outlives its targets");
        let needs_frame = match order {
            AnimationOrder::Join(..) => false,
            AnimationOrder::RepeatFrame => true,
            AnimationOrder::SetVisible(true) => {
                playback.visible.insert(target);
                // It may be new, or the others may have played on without it.
                playback.hidden.remove(&target) != Some(playback.frames_shown())
            }
            AnimationOrder::SetVisible(false) => {
                playback.visible.remove(&target);
                playback.hidden.insert(target, playback.frames_shown());
                false
            }
            AnimationOrder::Leave => {
                playback.visible.remove(&target);
                playback.hidden.remove(&target);
                self.by_target.remove(&target);
                false
            }
        };
        if let Some(frame) = playback.current_frame().filter(|_| needs_frame) {
            self.news.push_back((target, AnimationNews::Frame(frame.clone())));
        }
        self.advance(id, cx);
    }

    pub(super) fn poll_news(&mut self) -> Option<(TargetId, AnimationNews)> {
        // Late for a target that left after another's order had moved the playback on.
        std::iter::from_fn(|| self.news.pop_front())
            .find(|(target, _)| self.by_target.contains_key(target))
    }

    fn join(&mut self, target: TargetId, image: &Image, plays: Plays, cx: &mut Context) {
        let (identity, animation) =
            image.identity().zip(image.animation()).expect("only animated results are played");
        let key = PlaybackKey { result: identity.key, version: identity.version.id, plays };
        let id = match self.newest.get(&key).filter(|id| self.table[id].can_be_joined()) {
            Some(&id) => id,
            None => PlaybackId(cx.next_serial()),
        };
        self.newest.insert(key, id);
        self.table
            .entry(id)
            .or_insert_with(|| Playback::new(id, key, animation))
            .hidden
            .insert(target, 0);
        self.by_target.insert(target, id);
    }

    /// Every change to a playback ends here.
    fn advance(&mut self, id: PlaybackId, cx: &mut Context) {
        self.halted_bytes -= self.halted.pop(&id).unwrap_or(0);
        let playback = self.table.get_mut(&id).expect("only a playback in the table advances");
        if playback.visible.is_empty() && playback.hidden.is_empty() {
            playback.cancel_timer(cx);
            playback.release_canvas(cx);
            if self.newest.get(&playback.key) == Some(&id) {
                self.newest.remove(&playback.key);
            }
            return cx.discard(self.table.remove(&id));
        }
        let left_behind = playback.advance(&mut self.news, cx);
        if playback.visible.is_empty() && (playback.canvas_bytes() > 0 || playback.task().is_some())
        {
            self.halted_bytes += playback.canvas_bytes();
            self.halted.put(id, playback.canvas_bytes());
        }
        if let Some(split) = left_behind {
            self.by_target.extend(split.hidden.keys().map(|&target| (target, split.id)));
            self.table.insert(split.id, split);
        }
        while self.halted_bytes > HALTED_CANVAS_BYTES {
            self.release_longest_halted(cx);
        }
    }

    /// Gives back the canvases of all that is out of sight.
    pub(super) fn trim(&mut self, cx: &mut Context) {
        while !self.halted.is_empty() {
            self.release_longest_halted(cx);
        }
    }

    fn release_longest_halted(&mut self, cx: &mut Context) {
        let (id, bytes) = self.halted.pop_lru().expect("there is a halted canvas");
        self.halted_bytes -= bytes;
        self.table
            .get_mut(&id)
            .expect("a playback that ends is no longer halted")
            .release_canvas(cx);
    }
}

/// What the queues and the driver report.
impl Animations {
    pub(super) fn start_task(&mut self, id: PlaybackId, cx: &Context) -> Work {
        let playback = self.table.get_mut(&id).expect("a playback that ends withdraws its task");
        Work::NextFrame(id, playback.start_task(cx.now))
    }

    pub(super) fn frame_decoded(
        &mut self,
        id: PlaybackId,
        task: TaskId,
        outcome: &mut FrameOutcome,
        cx: &mut Context,
    ) {
        // Late if the playback has ended, or has given its canvas back.
        if let Some(playback) =
            self.table.get_mut(&id).filter(|playback| playback.task() == Some(task))
        {
            playback.frame_decoded(outcome);
            self.advance(id, cx);
        }
    }

    pub(super) fn timer_fired(&mut self, id: PlaybackId, cx: &mut Context) {
        self.table
            .get_mut(&id)
            .expect("a playback that ends cancels its timer")
            .timer_fired(cx.now);
        self.advance(id, cx);
    }
}

/// For statistics and the invariant check.
impl Animations {
    pub(super) fn len(&self) -> usize {
        self.table.len()
    }

    pub(super) fn memory_bytes(&self) -> usize {
        self.table.values().map(Playback::memory_bytes).sum()
    }

    /// Every target with an animation, and whether it can be seen.
    pub(super) fn targets(&self) -> impl Iterator<Item = (TargetId, bool)> {
        self.table.values().flat_map(|playback| {
            let visible = playback.visible.iter().map(|&target| (target, true));
            visible.chain(playback.hidden.keys().map(|&target| (target, false)))
        })
    }

    pub(super) fn tasks(&self) -> impl Iterator<Item = TaskId> {
        self.table.values().filter_map(Playback::task)
    }

    /// Panics unless every playback that can be seen will move or has ended.
    pub(super) fn check_invariants(&self) {
        assert!(!self.table.values().any(Playback::is_stuck), "an animation waits for nothing");
        assert_eq!(self.by_target.len(), self.targets().count(), "a target has lost its playback");
    }
}
