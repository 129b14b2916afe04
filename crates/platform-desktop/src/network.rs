//! Changes of network, from the system's list of interfaces.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use alight_lifecycle::{ConnectivitySignal, NetworkWatcher};
use netwatcher::Update;

/// Routes and name servers follow a new address after a moment, and no event tells of them.
const SETTLING_TIME: Duration = Duration::from_secs(2);

/// The process's one signal of network changes. The system is watched only while a manager that
/// uses the signal is started. Where the system refuses, the signal stays silent and loads still work.
pub fn connectivity_signal() -> ConnectivitySignal {
    static SIGNAL: LazyLock<ConnectivitySignal> =
        LazyLock::new(|| ConnectivitySignal::with_watcher(Arc::new(InterfaceWatcher)));
    SIGNAL.clone()
}

struct InterfaceWatcher;

impl NetworkWatcher for InterfaceWatcher {
    fn watch(&self, signal: ConnectivitySignal) -> Option<Box<dyn Send>> {
        start(signal).inspect_err(|error| tracing::warn!(%error, "cannot watch the network")).ok()
    }
}

/// Listeners run on a thread of ours. On the watch's own, one that stopped the last host would
/// wait for itself.
fn start(signal: ConnectivitySignal) -> Result<Box<dyn Send>, Box<dyn std::error::Error>> {
    let (sender, updates) = mpsc::channel();
    let watch = netwatcher::watch_interfaces_with_callback(move |update| _ = sender.send(update))?;
    thread::Builder::new()
        .name("alight-network".into())
        .spawn(move || report(&updates, &signal))?;
    Ok(Box::new(watch))
}

fn report(updates: &Receiver<Update>, signal: &ConnectivitySignal) {
    let mut patience = Duration::MAX;
    loop {
        match updates.recv_timeout(patience) {
            Ok(update) if !update.is_initial && update.addrs_added().next().is_some() => {
                signal.reconnect();
                patience = SETTLING_TIME;
            }
            Ok(update) => {
                let mut addresses = update.interfaces.values().flat_map(|interface| &interface.ips);
                signal.set_online(addresses.any(|address| !address.ip.is_loopback()));
            }
            Err(RecvTimeoutError::Timeout) => {
                if signal.is_online() {
                    signal.reconnect();
                }
                patience = Duration::MAX;
            }
            Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
