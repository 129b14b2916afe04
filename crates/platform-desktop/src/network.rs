//! Changes of network, from the system's list of interfaces.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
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

/// Watches on a thread of its own, because the watch begins by listing the interfaces.
struct InterfaceWatcher;

/// What that thread waits for.
enum Message {
    Update(Update),
    Stop,
}

/// Ends the thread when dropped, without waiting for it.
struct StopOnDrop(Sender<Message>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        // It has ended already if the system refused the watch.
        let _ = self.0.send(Message::Stop);
    }
}

impl NetworkWatcher for InterfaceWatcher {
    fn watch(&self, signal: ConnectivitySignal) -> Option<Box<dyn Send>> {
        let (sender, messages) = mpsc::channel();
        let guard = StopOnDrop(sender.clone());
        // Listeners run on this thread. On the watch's own, one that stopped the last host would
        // wait for itself.
        let run = move || {
            let forward = move |update| _ = sender.send(Message::Update(update));
            match netwatcher::watch_interfaces_with_callback(forward) {
                Ok(_watch) => report(&messages, &signal),
                Err(error) => tracing::warn!(%error, "cannot watch the network"),
            }
        };
        let thread = thread::Builder::new().name("alight-network".into()).spawn(run);
        thread.inspect_err(|error| tracing::warn!(%error, "cannot watch the network")).ok()?;
        Some(Box::new(guard))
    }
}

fn report(messages: &Receiver<Message>, signal: &ConnectivitySignal) {
    let mut patience = Duration::MAX;
    loop {
        match messages.recv_timeout(patience) {
            Ok(Message::Update(update))
                if !update.is_initial && update.addrs_added().next().is_some() =>
            {
                signal.reconnect();
                patience = SETTLING_TIME;
            }
            Ok(Message::Update(update)) => {
                let mut addresses = update.interfaces.values().flat_map(|interface| &interface.ips);
                signal.set_online(addresses.any(|address| !address.ip.is_loopback()));
            }
            Err(RecvTimeoutError::Timeout) => {
                if signal.is_online() {
                    signal.reconnect();
                }
                patience = Duration::MAX;
            }
            Ok(Message::Stop) | Err(RecvTimeoutError::Disconnected) => return,
        }
    }
}
