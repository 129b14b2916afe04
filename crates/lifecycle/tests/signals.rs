use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};

use alight_core::{ConnectivityListener, ConnectivityMonitorFactory, MemoryCallbacks, TrimLevel};
use alight_lifecycle::{ConnectivitySignal, MemorySignal, NetworkWatcher};

#[derive(Default)]
struct Reconnects(AtomicUsize);

impl ConnectivityListener for Reconnects {
    fn on_reconnect(&self) {
        self.0.fetch_add(1, SeqCst);
    }
}

#[test]
fn a_monitor_hears_only_a_return_and_only_while_started() {
    let (signal, reconnects) = (ConnectivitySignal::new(), Arc::new(Reconnects::default()));
    let monitor = signal.build(reconnects.clone());
    let heard_after = |states: &[bool]| {
        states.iter().for_each(|&online| signal.set_online(online));
        reconnects.0.swap(0, SeqCst)
    };
    assert_eq!(heard_after(&[false, true]), 0);
    monitor.start();
    assert_eq!(heard_after(&[true, false, false]), 0);
    assert_eq!(heard_after(&[true, true]), 1);
    monitor.stop();
    assert_eq!(heard_after(&[false, true]), 0);
}

#[test]
fn the_system_is_watched_once_and_only_while_some_monitor_listens() {
    struct Watcher(Arc<()>);
    impl NetworkWatcher for Watcher {
        fn watch(&self, signal: ConnectivitySignal) -> Option<Box<dyn Send>> {
            signal.set_online(false);
            Some(Box::new(self.0.clone()))
        }
    }
    let watcher = Arc::new(Watcher(Arc::new(())));
    let watches = || Arc::strong_count(&watcher.0) - 1;
    let signal = ConnectivitySignal::with_watcher(watcher.clone());
    let [first, second] = [(); 2].map(|()| signal.build(Arc::new(Reconnects::default())));
    assert_eq!(watches(), 0);
    first.start();
    second.start();
    first.stop();
    assert_eq!((watches(), signal.is_online()), (1, false));
    drop(second);
    assert_eq!(watches(), 0);
}

#[test]
fn memory_warnings_reach_a_subscriber_until_it_is_dropped() {
    struct Forward(mpsc::Sender<TrimLevel>);
    impl MemoryCallbacks for Forward {
        fn on_trim_memory(&self, level: TrimLevel) {
            self.0.send(level).unwrap();
        }
    }
    let (signal, (sender, levels)) = (MemorySignal::new(), mpsc::channel());
    let subscription = signal.subscribe(Forward(sender));
    signal.on_trim_memory(TrimLevel::UiHidden);
    signal.on_low_memory();
    drop(subscription);
    signal.on_low_memory();
    assert_eq!(levels.iter().collect::<Vec<_>>(), [TrimLevel::UiHidden, TrimLevel::Complete]);
}
