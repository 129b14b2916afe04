use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use alight::testing::{RecordingTarget, Reply};
use alight::{
    Error, Image, Plays, Request, Target, TransformContext, Transformation, TrimLevel, Visibility,
};
use image::codecs::gif::Repeat;

use crate::support::pictures::{gif, number};
use crate::support::screen::{Screen, shown};

const DELAY: Duration = Duration::from_millis(50);

fn three_frames(screen: &Screen, repeats: Option<Repeat>) -> Request {
    screen.scripted(1, Reply::bytes(gif(&[1, 2, 3], DELAY, repeats)))
}

/// Counts the frames that pass through it.
#[derive(Clone, Default)]
struct Renders(Arc<AtomicUsize>);

impl Renders {
    fn take(&self) -> usize {
        self.0.swap(0, Ordering::Relaxed)
    }
}

impl Transformation for Renders {
    fn cache_key(&self) -> String {
        "counted".into()
    }

    fn transform(&self, image: Image, _: TransformContext<'_>) -> Result<Image, Error> {
        self.0.fetch_add(1, Ordering::Relaxed);
        Ok(image)
    }
}

/// What shows now and after each of the next delays.
fn watch<const N: usize>(screen: &Screen, target: &RecordingTarget) -> [u8; N] {
    std::array::from_fn(|tick| {
        screen.advance(if tick == 0 { Duration::ZERO } else { DELAY });
        shown(target).unwrap()
    })
}

#[test]
fn an_animation_plays_as_often_as_its_file_says_and_rests_on_its_last_frame() {
    for (repeats, frames) in [
        (None, [1, 2, 3, 3, 3, 3, 3, 3]),
        (Some(Repeat::Finite(1)), [1, 2, 3, 1, 2, 3, 3, 3]),
        (Some(Repeat::Infinite), [1, 2, 3, 1, 2, 3, 1, 2]),
    ] {
        let screen = Screen::new();
        assert_eq!(watch(&screen, &screen.bind(three_frames(&screen, repeats))), frames);
    }
}

#[test]
fn the_callers_count_wins_and_the_end_is_told_after_the_last_delay_with_no_timer_left() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Infinite)).plays(Plays::ONCE));
    assert_eq!((watch(&screen, &target), target.take_names()), ([1, 2, 3], vec!["frame", "frame"]));
    screen.advance(DELAY - Duration::from_millis(1));
    assert!(target.take_names().is_empty());
    screen.advance(Duration::from_millis(1));
    assert_eq!((target.take_names(), screen.clock.next_timer()), (vec!["animation_end"], None));
}

#[test]
fn delays_of_ten_milliseconds_or_less_show_as_a_hundred() {
    for (written, kept) in [(0, 100), (10, 100), (20, 20)] {
        let screen = Screen::new();
        let _target = screen.bind(
            screen.scripted(1, Reply::bytes(gif(&[1, 2], Duration::from_millis(written), None))),
        );
        assert_eq!(screen.clock.next_timer(), Some(Duration::from_millis(kept)));
    }
}

#[test]
fn frames_that_are_over_are_dropped_without_being_rendered() {
    let (screen, renders) = (Screen::new(), Renders::default());
    let file = gif(&Vec::from_iter(1..=20), DELAY, Some(Repeat::Infinite));
    let target = screen.bind(screen.scripted(1, Reply::bytes(file)).transform(renders.clone()));
    renders.take();
    screen.clock.advance(10 * DELAY);
    assert_eq!(watch(&screen, &target), [11]);
    // The frame that is due, and the one ahead of it.
    assert_eq!(renders.take(), 2);
}

#[test]
fn late_timers_add_up_to_no_drift() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Infinite)));
    let lateness = Duration::from_millis(7);
    for _ in 0..100 {
        screen.clock.advance(screen.clock.next_timer().unwrap() + lateness);
        screen.settle();
    }
    assert_eq!((shown(&target), screen.clock.next_timer()), (Some(2), Some(DELAY - lateness)));
}

#[test]
fn an_animation_that_is_far_behind_still_rests_on_its_last_frame() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Finite(1))));
    screen.clock.advance(Duration::from_secs(3600));
    assert_eq!((screen.heard(&target).last(), shown(&target)), (Some(&"animation_end"), Some(3)));
}

#[test]
fn a_stopped_or_hidden_animation_does_nothing_and_goes_on_from_the_same_frame() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Infinite)));
    let switches: [&dyn Fn(bool); 2] =
        [&|on| if on { screen.host.start() } else { screen.host.stop() }, &|on| {
            target.binding().set_visibility(if on {
                Visibility::Visible
            } else {
                Visibility::Hidden
            })
        }];
    for switch in switches {
        assert_eq!(watch(&screen, &target), [1, 2]);
        switch(false);
        assert_eq!((watch(&screen, &target), screen.clock.next_timer()), ([2, 2, 2], None));
        switch(true);
        assert_eq!(watch(&screen, &target), [2, 3, 1]);
    }
    target.binding().clear();
    screen.settle();
    assert_eq!((screen.clock.next_timer(), screen.alight.statistics().decodes), (None, 0));
}

#[test]
fn a_late_target_sees_all_of_an_animation_that_ends_and_falls_in_step_with_an_endless_one() {
    for (repeats, late) in [(None, [1, 2]), (Some(Repeat::Infinite), [2, 3])] {
        let screen = Screen::new();
        let first = screen.bind(three_frames(&screen, repeats));
        screen.advance(DELAY);
        let second = screen.bind(three_frames(&screen, repeats));
        // An equivalent request keeps its playhead.
        three_frames(&screen, repeats).into_target(&first);
        assert_eq!(shown(&first), Some(2));
        assert_eq!((watch(&screen, &second), shown(&first)), (late, Some(3)));
    }
}

#[test]
fn a_hidden_target_misses_nothing_of_an_animation_that_ends_and_rejoins_an_endless_one() {
    for (repeats, afterwards) in [(None, [1, 2, 3]), (Some(Repeat::Infinite), [3, 1, 2])] {
        let screen = Screen::new();
        let [seen, hidden] = [(); 2].map(|()| screen.bind(three_frames(&screen, repeats)));
        screen.advance(DELAY / 2);
        hidden.binding().set_visibility(Visibility::Hidden);
        screen.advance(DELAY + DELAY / 2);
        assert_eq!((shown(&seen), shown(&hidden)), (Some(3), Some(1)));
        hidden.binding().set_visibility(Visibility::Visible);
        assert_eq!(watch(&screen, &hidden), afterwards);
    }
}

#[test]
fn a_frame_is_rendered_once_for_all_targets_on_one_canvas_which_a_trim_gives_back() {
    let (screen, renders) = (Screen::new(), Renders::default());
    let request =
        three_frames(&screen, Some(Repeat::Infinite)).size(2, 2).transform(renders.clone());
    let cells = Vec::from_iter((0..50).map(|_| screen.bind(request.clone())));
    renders.take();
    screen.advance(4 * DELAY);
    assert!(cells.iter().all(|cell| shown(cell) == Some(2)));
    let (canvas, frame) = (8 * 8 * 4, 2 * 2 * 4);
    let stats = screen.alight.statistics();
    assert_eq!(
        (renders.take(), stats.animations, stats.animation_bytes),
        (4, 1, canvas + 2 * frame)
    );

    screen.host.stop();
    screen.alight.trim_memory(TrimLevel::Background);
    let stats = screen.alight.statistics();
    assert_eq!((stats.animation_bytes, stats.pixel_pool_bytes), (frame, 0));
    screen.host.start();
    assert_eq!(watch(&screen, &cells[0]), [2, 3, 1]);
}

#[test]
fn every_frame_is_resized_and_transformed() {
    let screen = Screen::new();
    let image = screen.finish(three_frames(&screen, None).size(32, 32).circle_crop()).unwrap();
    let frames = image.animation().unwrap().frames().map(|frame| frame.unwrap().image);
    let seen: Vec<_> = frames
        .map(|frame| (number(&frame), frame.width(), frame.pixel(0, 0).unwrap()[3]))
        .collect();
    assert_eq!(seen, [(1, 32, 0), (2, 32, 0), (3, 32, 0)]);
}

#[test]
fn a_still_request_and_a_single_frame_never_tick() {
    let screen = Screen::new();
    let still = screen.bind(three_frames(&screen, Some(Repeat::Infinite)).animate(false));
    let single =
        screen.bind(screen.scripted(2, Reply::bytes(gif(&[7], DELAY, Some(Repeat::Infinite)))));
    assert!([still, single].iter().all(|target| target.shown().unwrap().animation().is_none()));
    assert_eq!(screen.clock.next_timer(), None);
}

#[test]
fn a_frame_that_is_due_does_not_reach_a_target_that_is_being_released() {
    let screen = Screen::new();
    let cells = [(); 2].map(|()| screen.bind(three_frames(&screen, Some(Repeat::Infinite))));
    screen.clock.advance(DELAY);
    screen.manager().pause_all();
    assert!(cells.iter().all(|cell| screen.heard(cell) == ["cleared"]));
}
