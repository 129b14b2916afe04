//! Factories of your own: one gives every manager its defaults, and one says when the network is back.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use alight::{
    Alight, Builder, ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, Error,
    Host, Image, ManagerContext, RequestManager, RequestOptions,
};

fn avatar_manager(context: ManagerContext<'_>) -> RequestManager {
    let manager = RequestManager::new(context);
    manager.set_default_options(&RequestOptions::new().size(48, 48).circle_crop());
    manager
}

/// Whether a manager listens, and its listener.
type Subscription = (Arc<AtomicBool>, Arc<dyn ConnectivityListener>);

/// Stands for the application's own link to the outside, such as a VPN.
#[derive(Default)]
struct Tunnel(Mutex<Vec<Subscription>>);

impl Tunnel {
    /// Returns the number of managers that heard of it.
    fn came_up(&self) -> usize {
        let monitors = self.0.lock().expect("no holder panics").clone();
        let listening =
            monitors.iter().filter(|(is_listening, _)| is_listening.load(Ordering::SeqCst));
        listening.map(|(_, listener)| listener.on_reconnect()).count()
    }
}

impl ConnectivityMonitorFactory for Tunnel {
    fn build(&self, listener: Arc<dyn ConnectivityListener>) -> Box<dyn ConnectivityMonitor> {
        let is_listening = Arc::new(AtomicBool::new(false));
        let mut monitors = self.0.lock().expect("no holder panics");
        monitors.retain(|(flag, _)| Arc::strong_count(flag) > 1);
        monitors.push((is_listening.clone(), listener));
        Box::new(Monitor(is_listening))
    }
}

struct Monitor(Arc<AtomicBool>);

impl ConnectivityMonitor for Monitor {
    fn start(&self) {
        self.0.store(true, Ordering::SeqCst);
    }

    fn stop(&self) {
        self.0.store(false, Ordering::SeqCst);
    }
}

fn builder(tunnel: &Arc<Tunnel>) -> Builder {
    Alight::builder()
        .request_manager_factory(Arc::new(avatar_manager))
        .connectivity_monitor_factory(tunnel.clone())
}

fn main() -> Result<(), Error> {
    let (tunnel, page) = (Arc::default(), Host::new());
    let alight = builder(&tunnel).build()?;
    println!("{:?}", alight.with(&page).load(Image::solid([0, 120, 255, 255])).wait()?);
    println!("{} manager heard that the tunnel is up", tunnel.came_up());
    Ok(())
}

#[test]
fn managers_get_their_defaults_and_retry_when_the_tunnel_comes_up() {
    use alight::testing::{Harness, RecordingTarget, Reply};

    let (tunnel, page, target) = (Arc::default(), Host::new(), RecordingTarget::new());
    let harness = Harness::with_builder(builder(&tunnel)).unwrap();
    let manager = harness.alight.with(&page);
    assert_eq!(harness.finish(manager.load(Image::solid([0; 4]))).unwrap().width(), 48);

    harness.fetcher.reply("https://example.org/a", Reply::offline());
    manager.load("https://example.org/a").into_target(&target);
    harness.settle();
    assert_eq!((tunnel.came_up(), target.take_names()), (1, vec!["started", "failed", "started"]));
    page.stop();
    assert_eq!(tunnel.came_up(), 0);
}
