//! The loader that serves Java, with all that Java has asked of it.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use alight_core::{Device, Dispatcher, Engine, Error, ErrorKind, NetworkCost, RequestManager};
use alight_lifecycle::{ConnectivitySignal, Retriever};
use parking_lot::Mutex;

use crate::environment::{BuildLoader, Environment};
use crate::hosts::{APPLICATION, Hosts};
use crate::local::LocalFetcher;
use crate::looper::MainLooper;
use crate::network::{DefaultNetwork, Network};
use crate::receiver::Receivers;
use crate::settings::JavaSettings;

static BUILD: OnceLock<BuildLoader> = OnceLock::new();
static CURRENT: Mutex<Option<Arc<Bridge>>> = Mutex::new(None);

/// Made when Java first asks for a host. Every native method goes through it.
pub(crate) struct Bridge {
    pub(crate) hosts: Hosts,
    pub(crate) receivers: Receivers,
    pub(crate) looper: Arc<MainLooper>,
    retriever: Retriever,
    connectivity: ConnectivitySignal,
    network: Mutex<Network>,
}

impl Bridge {
    /// The first choice holds.
    pub(crate) fn build_with(build: BuildLoader) {
        BUILD.get_or_init(|| build);
    }

    /// Builds the loader, in place of any earlier one.
    pub(crate) fn start(
        cache_dir: PathBuf,
        device: Device,
        may_watch: bool,
        settings: JavaSettings,
    ) -> Result<(), Error> {
        let looper = Arc::new(MainLooper::default());
        let connectivity = if may_watch {
            ConnectivitySignal::with_watcher(Arc::new(DefaultNetwork::default()))
        } else {
            ConnectivitySignal::new()
        };
        let retriever = BUILD.get().ok_or_else(not_started)?(&Environment {
            cache_dir,
            device,
            dispatcher: looper.clone(),
            connectivity: connectivity.clone(),
            fetcher: Arc::new(LocalFetcher),
            settings,
        })?;
        let bridge = Self {
            hosts: Hosts::new(),
            receivers: Receivers::default(),
            looper,
            retriever,
            connectivity,
            network: Mutex::default(),
        };
        let _earlier = CURRENT.lock().replace(Arc::new(bridge));
        Ok(())
    }

    pub(crate) fn current() -> Result<Arc<Self>, Error> {
        CURRENT.lock().clone().ok_or_else(not_started)
    }

    pub(crate) fn engine(&self) -> &Engine {
        self.retriever.engine()
    }

    pub(crate) fn manager(&self, host: i64) -> RequestManager {
        match host {
            APPLICATION => self.retriever.application(),
            _ => self.retriever.get(&self.hosts.get(host)),
        }
    }

    /// Forgets the receivers whose requests are over. That takes a turn of the looper, because a
    /// clear from inside a callback is delivered only after the callback.
    pub(crate) fn sweep_later(self: &Arc<Self>) {
        if self.receivers.ask_for_sweep() {
            let bridge = Arc::downgrade(self);
            let sweep = move || bridge.upgrade().iter().for_each(|own| own.receivers.sweep());
            self.looper.post(Box::new(sweep));
        }
    }

    /// Data Saver holds only on a metered network.
    pub(crate) fn set_network_cost(&self, is_metered: bool, saves_data: bool) {
        self.connectivity.set_cost(match (is_metered, saves_data) {
            (false, _) => NetworkCost::Unmetered,
            (true, false) => NetworkCost::Metered,
            (true, true) => NetworkCost::DataSaver,
        });
    }

    /// `is_news` is `false` for the state at the time of registering.
    pub(crate) fn set_network(&self, network: Network, is_news: bool) {
        let before = std::mem::replace(&mut *self.network.lock(), network);
        if is_news && network.improves_on(before) {
            self.connectivity.reconnect();
        } else if !network.is_usable() {
            self.connectivity.set_online(false);
        }
    }
}

fn not_started() -> Error {
    Error::new(ErrorKind::InvalidInput, "the loader for Android has not been started")
}
