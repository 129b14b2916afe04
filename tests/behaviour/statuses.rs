//! A slot's status follows from its request, whatever went before.

use alight::testing::Reply;
use alight::{Slot, SlotStatus, Visibility};

use crate::support::pictures::{number, png, solid};
use crate::support::screen::{Screen, shown};

fn status(screen: &Screen, slot: &Slot) -> (&'static str, Option<u8>) {
    screen.settle();
    let name = match slot.status() {
        SlotStatus::Loading => "loading",
        SlotStatus::Paused => "paused",
        SlotStatus::Ready => "ready",
        SlotStatus::Failed(_) => "failed",
        _ => "empty",
    };
    (name, slot.image().as_ref().map(number))
}

/// The two ways to take a slot's picture away, and to allow it again.
const RELEASES: [fn(&Screen, &Slot, bool); 2] = [
    |_, slot, released| {
        slot.binding().set_visibility(if released {
            Visibility::Detached
        } else {
            Visibility::Visible
        })
    },
    |screen, _, released| {
        if released { screen.manager().pause_all() } else { screen.manager().resume() }
    },
];

#[test]
fn a_slot_whose_reload_was_refused_loads_again_after_a_release() {
    for release in RELEASES {
        for (reply, end) in [
            (Reply::status(403), ("failed", None)),
            (Reply::bytes(png(2, 9, 9)), ("ready", Some(2))),
        ] {
            let (screen, slot) = (Screen::new(), Slot::with_size((10, 10)));
            screen.served(1).into_target(&slot);
            screen.settle();
            drop(screen.scripted(1, Reply::status(403)));
            slot.binding().set_size((20, 20));
            assert_eq!(status(&screen, &slot), ("ready", Some(1)));

            drop(screen.held(1));
            release(&screen, &slot, true);
            assert_eq!(status(&screen, &slot), ("paused", None));
            release(&screen, &slot, false);
            assert_eq!(status(&screen, &slot), ("loading", None));
            drop(screen.scripted(1, reply));
            assert_eq!(status(&screen, &slot), end);
        }
    }
}

#[test]
fn a_slot_with_a_thumbnail_says_when_it_loads_pauses_and_fails() {
    for release in RELEASES {
        let (screen, slot) = (Screen::new(), Slot::new());
        screen.held(1).thumbnail(screen.served(2)).into_target(&slot);
        assert_eq!(status(&screen, &slot), ("loading", Some(2)));
        screen.host.stop();
        assert_eq!(status(&screen, &slot), ("paused", Some(2)));
        screen.host.start();
        release(&screen, &slot, true);
        assert_eq!(status(&screen, &slot), ("paused", None));
        release(&screen, &slot, false);
        assert_eq!(status(&screen, &slot), ("loading", Some(2)));
        drop(screen.scripted(1, Reply::status(404)));
        assert_eq!(status(&screen, &slot), ("failed", Some(2)));
    }
}

#[test]
fn a_failure_that_a_thumbnail_hid_shows_when_the_thumbnail_is_released() {
    let screen = Screen::new();
    screen.finish(screen.served(2)).unwrap();
    let failing = screen.scripted(1, Reply::status(404)).error(solid(8));
    let target = screen.bind(failing.thumbnail(screen.served(2)));
    screen.manager().pause_all();
    assert_eq!((screen.heard(&target), shown(&target)), (vec!["failed"], Some(8)));
}
