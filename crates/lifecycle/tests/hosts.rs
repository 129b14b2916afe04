use std::sync::{Arc, Mutex};

use alight_core::{Lifecycle, LifecycleListener};
use alight_lifecycle::{ApplicationLifecycle, Host};

#[derive(Default)]
struct Ear {
    heard: Mutex<Vec<&'static str>>,
    on_each_start: Option<Box<dyn Fn() + Send + Sync>>,
}

impl Ear {
    fn on(host: &impl Lifecycle) -> Arc<Self> {
        let ear = Arc::new(Self::default());
        host.add_listener(ear.clone());
        ear
    }

    fn take(&self) -> Vec<&'static str> {
        std::mem::take(&mut self.heard.lock().unwrap())
    }
}

impl LifecycleListener for Ear {
    fn on_start(&self) {
        self.on_each_start.iter().for_each(|action| action());
        self.heard.lock().unwrap().push("start");
    }

    fn on_stop(&self) {
        self.heard.lock().unwrap().push("stop");
    }

    fn on_destroy(&self) {
        self.heard.lock().unwrap().push("destroy");
    }
}

#[test]
fn a_late_listener_hears_the_current_state_at_once() {
    let host = Host::new();
    assert_eq!(Ear::on(&host).take(), ["start"]);
    host.stop();
    assert_eq!(Ear::on(&host).take(), ["stop"]);
    host.destroy();
    assert_eq!(Ear::on(&host).take(), ["destroy"]);
    assert_eq!(Ear::on(&host.child()).take(), ["destroy"]);
    assert_eq!(Ear::on(&ApplicationLifecycle::new()).take(), ["start"]);
}

#[test]
fn repeated_events_are_heard_once_and_destroy_is_final() {
    let host = Host::new();
    let ear = Ear::on(&host);
    for event in [
        Host::start,
        Host::stop,
        Host::stop,
        Host::start,
        Host::destroy,
        Host::destroy,
        Host::start,
    ] {
        event(&host);
    }
    assert_eq!(ear.take(), ["start", "stop", "start", "destroy"]);
    assert_eq!(Arc::strong_count(&ear), 1);
}

#[test]
fn a_child_runs_only_while_it_and_all_above_it_do() {
    let window = Host::new();
    let (tab, other) = (window.child(), window.child());
    let page = tab.child();
    assert_eq!(page.ancestors(), [tab.id(), window.id()]);
    let ear = Ear::on(&page);
    window.stop();
    tab.stop();
    window.start();
    assert!(other.is_started() && !page.is_started());
    tab.start();
    assert_eq!(ear.take(), ["start", "stop", "start"]);
}

#[test]
fn a_host_ends_with_its_last_clone_and_takes_its_children_along() {
    let window = Host::new();
    let (clone, page) = (window.clone(), window.child());
    drop(window);
    assert!(page.is_started());
    drop(clone);
    assert!(page.is_destroyed());
}

#[test]
fn a_removed_listener_hears_no_more() {
    let host = Host::new();
    let ear = Ear::on(&host);
    host.remove_listener(&(ear.clone() as Arc<dyn LifecycleListener>));
    host.destroy();
    assert_eq!(ear.take(), ["start"]);
}

#[test]
fn a_change_made_inside_a_callback_is_heard_after_it() {
    let host = Host::new();
    let inner = host.clone();
    let ear =
        Arc::new(Ear { on_each_start: Some(Box::new(move || inner.stop())), ..Ear::default() });
    host.add_listener(ear.clone());
    host.destroy();
    assert_eq!(ear.take(), ["start", "stop", "destroy"]);
}

#[test]
fn whatever_threads_do_events_alternate_and_the_last_is_right() {
    let window = Host::new();
    let page = window.child();
    let ear = Ear::on(&page);
    std::thread::scope(|scope| {
        for (host, event) in [
            (&window, Host::stop as fn(&Host)),
            (&window, Host::start),
            (&page, Host::stop),
            (&page, Host::start),
        ] {
            scope.spawn(move || (0..2000).for_each(|_| event(host)));
        }
    });
    let heard = ear.take();
    assert!(heard.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(heard.last() == Some(&"start"), page.is_started());
}
