use std::sync::Arc;
use std::time::{Duration, Instant};

use alight::{Blend, CrossFade, Origin, Slot, Transition};

use crate::support::pictures::{number, solid};
use crate::support::screen::Screen;

/// Long enough that the time a test takes does not show.
const LONG: Duration = Duration::from_secs(1_000_000);

#[test]
fn a_cross_fade_runs_over_the_opaque_placeholder_which_is_dropped_at_the_end() {
    let (screen, slot) = (Screen::new(), Slot::new());
    screen
        .served(1)
        .placeholder(solid(9))
        .transition(Arc::new(CrossFade::new(LONG)))
        .into_target(&slot);
    screen.settle();
    let half_way = slot.layers(Instant::now() + LONG / 2);
    assert_eq!(
        [&half_way.old, &half_way.new].map(|layer| layer.as_ref().map(number)),
        [Some(9), Some(1)]
    );
    assert!(
        half_way.in_transition
            && half_way.blend.old_opacity == 1.0
            && (half_way.blend.new_opacity - 0.5).abs() < 0.01
    );
    let end = slot.layers(Instant::now() + LONG);
    assert!(!end.in_transition && end.old.is_none() && end.blend == Blend::default());
}

#[test]
fn the_default_fade_lasts_300_ms_and_fading_the_old_picture_out_is_opt_in() {
    assert_eq!(CrossFade::default().duration(), Duration::from_millis(300));
    assert_eq!(CrossFade::default().fade_out_old().blend(0.25).old_opacity, 0.75);
}

#[test]
fn there_is_no_transition_by_default_nor_for_a_memory_hit() {
    let (screen, first, second) = (Screen::new(), Slot::new(), Slot::new());
    screen.served(1).into_target(&first);
    screen.settle();
    screen.served(1).transition(Arc::new(CrossFade::new(LONG))).into_target(&second);
    assert!([first, second].iter().all(|slot| !slot.layers(Instant::now()).in_transition));
}

#[test]
fn a_transition_of_ones_own_decides_when_and_how() {
    struct SlideIn;
    impl Transition for SlideIn {
        fn duration(&self) -> Duration {
            LONG
        }
        fn blend(&self, progress: f32) -> Blend {
            let mut blend = Blend::default();
            blend.new_offset.0 = 1.0 - progress;
            blend
        }
        fn applies(&self, _: Origin, _: bool) -> bool {
            true
        }
    }
    let (screen, slot) = (Screen::new(), Slot::new());
    screen.finish(screen.served(1)).unwrap();
    screen.served(1).transition(Arc::new(SlideIn)).into_target(&slot);
    assert!(slot.layers(Instant::now()).blend.new_offset.0 > 0.9);
}
