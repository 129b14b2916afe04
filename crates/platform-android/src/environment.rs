//! What Android offers a loader.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use alight_core::{Device, Dispatcher, Error, Fetcher};
use alight_lifecycle::{ConnectivitySignal, Retriever};

use crate::settings::JavaSettings;

/// Makes the loader that serves Java. It is called once, when the first host is asked for.
pub type BuildLoader = fn(&Environment) -> Result<Retriever, Error>;

/// What Android offers a loader.
#[derive(Clone)]
#[non_exhaustive]
pub struct Environment {
    /// The app's cache folder.
    pub cache_dir: PathBuf,
    /// The screen, the memory class and the low-RAM flag.
    pub device: Device,
    /// The main looper. The loader must use it: views may be touched on no other thread.
    pub dispatcher: Arc<dyn Dispatcher>,
    /// Follows the default network. It never fires in an app without `ACCESS_NETWORK_STATE`.
    pub connectivity: ConnectivitySignal,
    /// Reads assets, resources and content URIs.
    pub fetcher: Arc<dyn Fetcher>,
    /// Not part of the API: what the app chose in Java.
    #[doc(hidden)]
    pub settings: JavaSettings,
}

impl fmt::Debug for Environment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Environment")
            .field("cache_dir", &self.cache_dir)
            .field("device", &self.device)
            .finish_non_exhaustive()
    }
}
