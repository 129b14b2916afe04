use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Barrier, Mutex};

use alight::testing::RecordingTarget;
use alight::{
    Alight, ErrorKind, Host, Lifecycle, LifecycleId, LifecycleListener, ManagerContext,
    RequestManager,
};

use crate::support::pictures::solid;
use crate::support::screen::{Screen, shown, url};

#[test]
fn threads_that_ask_at_once_get_the_one_manager_of_a_host() {
    let built = Arc::new(AtomicUsize::new(0));
    let count = built.clone();
    let screen = Screen::with(Alight::builder().request_manager_factory(Arc::new(
        move |context: ManagerContext<'_>| {
            count.fetch_add(1, Ordering::SeqCst);
            RequestManager::new(context)
        },
    )));
    let barrier = Barrier::new(8);
    let managers: Vec<_> = std::thread::scope(|scope| {
        let ask = || (barrier.wait(), screen.manager()).1;
        [(); 8].map(|()| scope.spawn(ask)).map(|thread| thread.join().unwrap()).into()
    });
    assert!(managers.iter().all(|manager| *manager == managers[0]));
    assert_eq!(built.load(Ordering::SeqCst), 1);
    assert_ne!(screen.alight.with(&screen.host.child()), managers[0]);
}

#[test]
fn a_destroyed_host_is_forgotten() {
    let screen = Screen::new();
    let (page, _) = (screen.host.child(), screen.manager());
    screen.alight.with(&page);
    assert_eq!(screen.alight.retriever().managers(), 2);
    screen.host.destroy();
    screen.alight.with(&page);
    assert_eq!(screen.alight.retriever().managers(), 0);
}

#[test]
fn the_application_manager_outlives_every_host() {
    let screen = Screen::new();
    drop(screen.served(1));
    screen.host.destroy();
    assert!(screen.finish(screen.alight.application().load(url(1))).is_ok());
    assert_eq!(screen.alight.application(), screen.alight.application());
}

#[test]
fn a_new_manager_runs_only_if_its_host_does() {
    let screen = Screen::new();
    let page = screen.host.child();
    assert!(!screen.manager().is_paused());
    screen.host.stop();
    assert!(screen.alight.with(&page).is_paused());
}

#[test]
fn stop_tells_targets_then_cancels_unfinished_loads_and_keeps_finished_ones() {
    let screen = Screen::new();
    let (finished, unfinished) =
        (screen.bind(screen.served(1)), screen.bind(screen.held(2).placeholder(solid(9))));
    screen.host.stop();
    screen.host.stop();
    assert_eq!((screen.heard(&finished), shown(&finished)), (vec!["host_stop"], Some(1)));
    assert_eq!(
        (screen.heard(&unfinished), shown(&unfinished)),
        (vec!["host_stop", "cleared"], Some(9))
    );
    assert!(screen.fetcher.running().is_empty());
}

#[test]
fn start_begins_unfinished_loads_again_then_tells_targets() {
    let screen = Screen::new();
    let (finished, unfinished) = (screen.bind(screen.served(1)), screen.bind(screen.held(2)));
    screen.host.stop();
    screen.release(2);
    _ = (finished.take_names(), unfinished.take_names());
    screen.host.start();
    screen.host.start();
    assert_eq!(screen.heard(&finished), ["host_start"]);
    assert_eq!(screen.heard(&unfinished), ["started", "host_start", "ready"]);
}

#[test]
fn destroy_tells_targets_then_clears_them_and_releases_their_images() {
    let screen = Screen::new();
    let (finished, unfinished) = (screen.bind(screen.served(1)), screen.bind(screen.held(2)));
    screen.host.destroy();
    screen.host.start();
    screen.release(2);
    for target in [&finished, &unfinished] {
        assert_eq!((screen.heard(target), shown(target)), (vec!["host_destroy", "cleared"], None));
    }
    assert_eq!(screen.alight.statistics().memory.in_use_bytes, 0);
}

#[test]
fn a_load_on_a_destroyed_host_ends_as_cancelled() {
    let screen = Screen::new();
    let (earlier_manager, pending) = (screen.manager(), screen.held(1).submit());
    screen.host.destroy();
    for pending in [pending, earlier_manager.load(url(1)).submit(), screen.served(2).submit()] {
        assert_eq!(screen.finish(pending).unwrap_err().kind(), ErrorKind::Cancelled);
    }
    let target = RecordingTarget::new();
    screen.served(2).into_target(&target);
    assert_eq!(screen.heard(&target), ["cleared"]);
    assert!(screen.fetched().is_empty());
}

#[test]
fn an_awaited_load_on_a_stopped_host_waits_for_the_start() {
    let screen = Screen::new();
    screen.host.stop();
    assert_eq!(screen.finish(screen.served(1)).unwrap_err().kind(), ErrorKind::Timeout);
    let pending = screen.served(1).submit();
    screen.host.start();
    assert!(screen.finish(pending).is_ok());
    assert_eq!(screen.fetched(), [1]);
}

#[test]
fn a_child_host_stops_and_ends_with_its_parent() {
    let screen = Screen::new();
    let window = Host::new();
    let page = window.child();
    drop(screen.held(1));
    let target = screen.bind(screen.alight.with(&page).load(url(1)));
    window.stop();
    assert_eq!(screen.heard(&target), ["host_stop", "cleared"]);
    drop(window);
    assert_eq!(screen.heard(&target), ["host_destroy", "cleared"]);
}

#[test]
fn any_lifecycle_can_be_a_host_and_dropping_it_ends_its_loads() {
    struct Dialog(LifecycleId, Mutex<Vec<Arc<dyn LifecycleListener>>>);
    impl Lifecycle for Dialog {
        fn id(&self) -> LifecycleId {
            self.0
        }
        fn add_listener(&self, listener: Arc<dyn LifecycleListener>) {
            listener.on_stop();
            self.1.lock().unwrap().push(listener);
        }
    }
    let (screen, dialog) = (Screen::new(), Dialog(LifecycleId::unique(), Mutex::default()));
    screen.release(1);
    let target = screen.bind(screen.alight.with(&dialog).load(url(1)));
    dialog.1.lock().unwrap()[0].on_start();
    assert_eq!(screen.heard(&target), ["started", "host_start", "ready"]);
    drop(dialog);
    assert_eq!(screen.heard(&target), ["host_destroy", "cleared"]);
}

#[test]
fn a_closed_screen_is_freed_while_its_job_is_finishing() {
    let screen = Screen::new();
    let state = Arc::new(());
    let (held, target) = (state.clone(), RecordingTarget::new());
    screen.served(1).on_progress(move |_| drop(held.clone())).into_target(&target);
    while screen.alight.statistics().decodes == 0 {
        assert!(screen.executor.run_one(0));
    }
    let weak_target = Arc::downgrade(&target);
    screen.host.destroy();
    drop(target);
    assert_eq!(screen.alight.statistics().decodes, 1);
    assert_eq!((Arc::strong_count(&state), weak_target.strong_count()), (1, 0));
}

#[test]
fn targets_hear_of_a_start_only_once_the_hosts_below_have_started_too() {
    let screen = Screen::new();
    let (page, target) = (screen.host.child(), screen.bind(screen.served(1)));
    screen.alight.with(&page);
    screen.host.stop();
    target.take_names();
    screen.host.start();
    assert!(target.take_names().is_empty() && !screen.alight.with(&page).is_paused());
    assert_eq!(screen.heard(&target), ["host_start"]);
}
