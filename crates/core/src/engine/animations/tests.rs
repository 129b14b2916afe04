use std::sync::Arc;
use std::time::Duration;

use super::*;
use crate::engine::effect::{Effect, Timer};
use crate::engine::fixtures::{context, load, version};
use crate::engine::ids::Owner;
use crate::error::Error;
use crate::image::{FrameCursor, Playable, ResultIdentity};
use crate::options::DiskStrategy;

const DELAY: Duration = Duration::from_millis(100);
const CANVAS_BYTES: usize = 10 << 20;

/// Three frames, whose red is their number from 1.
struct Counting(u32);

impl Playable for Counting {
    fn plays(&self) -> Plays {
        Plays::Forever
    }

    fn encoded_bytes(&self) -> usize {
        0
    }

    fn open(self: Arc<Self>) -> Box<dyn FrameCursor> {
        Box::new(Self(0))
    }
}

impl FrameCursor for Counting {
    fn advance(&mut self) -> Result<Option<Duration>, Error> {
        Ok((self.0 < 3).then(|| self.0 += 1).map(|()| DELAY))
    }

    fn render(&mut self) -> Result<Image, Error> {
        Ok(Image::solid([self.0 as u8; 4]))
    }

    fn position(&self) -> u32 {
        self.0
    }

    fn canvas_bytes(&self) -> usize {
        CANVAS_BYTES
    }
}

/// The animations, with the test in the place of the requests and the driver.
struct Rig {
    animations: Animations,
    cx: Context,
}

impl Rig {
    fn new() -> Self {
        Self { animations: Animations::new(), cx: context() }
    }

    /// A new target that shows the animation with this version.
    fn show(&mut self, id: u128, plays: Plays) -> TargetId {
        let identity =
            ResultIdentity { key: load(DiskStrategy::None).keys.result, version: version(id) };
        let image =
            Image::solid([1; 4]).with_animation(Arc::new(Counting(0))).with_identity(identity);
        let target = TargetId::new();
        self.order(target, AnimationOrder::Join(image, plays));
        self.order(target, AnimationOrder::SetVisible(true));
        target
    }

    fn order(&mut self, target: TargetId, order: AnimationOrder) {
        self.animations.handle_order(target, order, &mut self.cx);
        self.decode_frames();
    }

    fn decode_frames(&mut self) {
        while let Some((Owner::Playback(id), permit)) = self.cx.queues.start_next() {
            let Work::NextFrame(_, order) = self.animations.start_task(id, &self.cx) else {
                panic!("not a frame")
            };
            self.cx.queues.finish(&permit);
            self.animations.frame_decoded(id, permit.task, &mut order.run(), &mut self.cx);
        }
        self.animations.check_invariants();
    }

    /// Lets one delay pass, and returns the frames shown, with 0 for an end.
    fn tick(&mut self) -> Vec<u8> {
        self.cx.now += DELAY;
        for effect in self.cx.take_effects() {
            if let Effect::Sleep(_, flag, Timer::Frame(id)) = effect
                && !flag.is_raised()
            {
                self.animations.timer_fired(id, &mut self.cx);
            }
        }
        self.decode_frames();
        let number =
            |(_, news)| if let AnimationNews::Frame(image) = news { image.pixels()[0] } else { 0 };
        std::iter::from_fn(|| self.animations.poll_news()).map(number).collect()
    }
}

#[test]
fn targets_in_step_share_one_playback_which_rests_without_a_canvas() {
    let mut rig = Rig::new();
    _ = [(); 2].map(|()| rig.show(1, Plays::ONCE));
    assert_eq!(rig.animations.len(), 1);
    assert_eq!([(); 4].map(|()| rig.tick()), [vec![2, 2], vec![3, 3], vec![0, 0], vec![]]);
    assert_eq!(rig.animations.memory_bytes(), 4);
}

#[test]
fn halted_canvases_have_a_budget_and_one_that_was_given_back_is_painted_again() {
    let mut rig = Rig::new();
    let targets = [1, 2].map(|id| rig.show(id, Plays::Forever));
    rig.tick();
    targets.iter().for_each(|&target| rig.order(target, AnimationOrder::SetVisible(false)));
    assert_eq!(rig.animations.memory_bytes() / CANVAS_BYTES, 1);
    rig.order(targets[0], AnimationOrder::SetVisible(true));
    assert_eq!([(); 2].map(|()| rig.tick()), [[3], [1]]);
}

#[test]
fn a_system_clock_that_is_set_back_does_not_stall_it() {
    let mut rig = Rig::new();
    let target = rig.show(1, Plays::Forever);
    rig.cx.now -= Duration::from_secs(500);
    assert_eq!([(); 2].map(|()| rig.tick()), [[2], [3]]);
    rig.order(target, AnimationOrder::Leave);
    assert_eq!((rig.tick(), rig.animations.len()), (vec![], 0));
}
