use std::time::Duration;

use alight::testing::{RecordingTarget, Reply};
use alight::{Plays, Request, Target, Visibility};
use image::codecs::gif::Repeat;

use crate::support::pictures::{gif, number};
use crate::support::screen::{Screen, shown};

const DELAY: Duration = Duration::from_millis(50);

fn three_frames(screen: &Screen, repeats: Option<Repeat>) -> Request {
    screen.scripted(1, Reply::bytes(gif(&[1, 2, 3], DELAY, repeats)))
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
fn the_callers_count_wins_and_the_end_is_told_at_once_with_no_timer_left() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Infinite)).plays(Plays::ONCE));
    assert_eq!(watch(&screen, &target), [1, 2, 3]);
    assert_eq!(
        (target.take_names(), screen.clock.next_timer()),
        (vec!["frame", "frame", "animation_end"], None)
    );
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
fn a_late_frame_is_never_skipped() {
    let screen = Screen::new();
    let target = screen.bind(three_frames(&screen, Some(Repeat::Infinite)));
    screen.clock.advance(10 * DELAY);
    assert_eq!(watch(&screen, &target), [2, 3]);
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
fn each_target_has_its_own_playhead_and_an_equivalent_request_keeps_it() {
    let screen = Screen::new();
    let first = screen.bind(three_frames(&screen, Some(Repeat::Infinite)));
    screen.advance(DELAY);
    let second = screen.bind(three_frames(&screen, Some(Repeat::Infinite)));
    three_frames(&screen, Some(Repeat::Infinite)).into_target(&first);
    assert_eq!((shown(&first), shown(&second)), (Some(2), Some(1)));
    screen.advance(DELAY);
    assert_eq!((shown(&first), shown(&second)), (Some(3), Some(2)));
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
