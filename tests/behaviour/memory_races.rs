//! Jobs that end between a look in the memory cache and the engine hearing of it.

use std::sync::atomic::{AtomicU8, Ordering};
use std::sync::{Arc, Weak};

use alight::{Body, Error, FetchRequest, Fetched, Fetcher, Source, async_trait};

use crate::support::screen::{Screen, url};

/// Is asked about each load just after the memory cache, and lets the test act at that moment.
struct AfterTheLook<F>(F);

#[async_trait]
impl<F: Fn(&Source) + Send + Sync> Fetcher for AfterTheLook<F> {
    fn handles(&self, source: &Source) -> bool {
        self.0(source);
        false
    }

    async fn fetch(&self, _: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        unreachable!("it handles nothing")
    }
}

/// `act` runs after each look for picture 1, with the number of that look.
fn screen_that_acts_after_looks(act: fn(&Screen, u8)) -> Arc<Screen> {
    Arc::new_cyclic(|screen: &Weak<Screen>| {
        let (screen, looks) = (screen.clone(), AtomicU8::new(0));
        let hook = AfterTheLook(move |source: &Source| {
            if source.as_url() == Some(&url(1)) {
                act(&screen.upgrade().unwrap(), looks.fetch_add(1, Ordering::Relaxed) + 1);
            }
        });
        let builder = alight::Alight::builder();
        Screen::with(builder.register(|registry| _ = registry.prepend_fetcher(Arc::new(hook))))
    })
}

#[test]
fn a_job_that_ends_just_after_a_miss_is_not_run_again() {
    let screen = screen_that_acts_after_looks(|screen, look| {
        if look == 2 {
            screen.settle();
        }
    });
    let both = [(); 2].map(|()| screen.served(1).submit());
    assert!(both.into_iter().all(|load| screen.finish(load).is_ok()));
    assert_eq!(screen.fetched(), [1]);
}

#[test]
fn a_busy_loader_does_not_keep_the_caller_looking_in_memory() {
    let screen = screen_that_acts_after_looks(|screen, look| {
        if look < 9 {
            screen.finish(screen.served(10 + look)).unwrap();
        }
    });
    screen.finish(screen.served(1)).unwrap();
    assert_eq!(screen.fetched(), [11, 12, 1]);
}
