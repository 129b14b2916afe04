//! Setting up a loader: the choices here, and the defaults for the rest in `assembly`.

mod assembly;
#[cfg(feature = "android")]
mod platform;

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use alight_core::{
    BufferPool, Clock, ConnectivityMonitorFactory, DiskCache, Dispatcher, DownloadPolicy, Encoder,
    EngineSettings, Executor, Limits, MemoryBudget, MemoryCache, MemoryCategory, Module, Registry,
    RequestListener, RequestManagerFactory, RequestOptions, Workers,
};
use alight_lifecycle::{ConnectivitySignal, MemorySignal};
use alight_net::{AssetFetcher, HttpOptions};

use crate::fetchers::HttpClient;
use crate::loader::Alight;

type Registration = Box<dyn FnOnce(&mut Registry) + Send>;

/// Sets up an [`Alight`]. Every choice has a default, so `Alight::builder().build()` works as it is.
///
/// ```
/// use alight::{Alight, RequestOptions};
///
/// let fading = RequestOptions::new().cross_fade();
/// let alight = Alight::builder().max_downloads(8).default_options(fading).build()?;
/// # Ok::<(), alight::Error>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Builder {
    settings: EngineSettings,
    disk_cache_dir: Option<PathBuf>,
    disk_cache_bytes: Option<u64>,
    http_client: Option<HttpClient>,
    http_options: HttpOptions,
    pub(crate) modules: Vec<Registration>,
    dispatcher: Option<Arc<dyn Dispatcher>>,
    executor: Option<Arc<dyn Executor>>,
    clock: Option<Arc<dyn Clock>>,
    /// In place of both the I/O and the decoding threads.
    pub(crate) workers: Option<Arc<dyn Workers>>,
    memory_cache: Option<Arc<dyn MemoryCache>>,
    pixel_pool: Option<Arc<dyn BufferPool>>,
    byte_pool: Option<Arc<dyn BufferPool>>,
    encoder: Option<Arc<dyn Encoder>>,
    renderer: Option<Arc<dyn alight_core::Renderer>>,
    manager_factory: Option<Arc<dyn RequestManagerFactory>>,
    monitor_factory: Option<Arc<dyn ConnectivityMonitorFactory>>,
    connectivity: ConnectivitySignal,
    memory_signal: Option<MemorySignal>,
}

impl Alight {
    /// Begins to set up a loader.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

/// Caches and memory.
impl Builder {
    /// Keeps a disk cache in a subfolder of `dir`, which several processes may share. It needs the
    /// `disk-cache` feature. Default: no disk cache.
    pub fn disk_cache_dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.disk_cache_dir = Some(dir.into());
        self.settings.disk_cache = None;
        self
    }

    /// The budget of the cache in [`disk_cache_dir`](Self::disk_cache_dir). Default: 250 MiB.
    pub fn disk_cache_bytes(mut self, bytes: u64) -> Self {
        self.disk_cache_bytes = Some(bytes);
        self
    }

    /// A disk cache of your own, in place of a folder.
    pub fn disk_cache(mut self, cache: Arc<dyn DiskCache>) -> Self {
        self.disk_cache_dir = None;
        self.settings.disk_cache = Some(cache);
        self
    }

    /// The form of results on disk. Default: a lossless one.
    pub fn encoder(mut self, encoder: Arc<dyn Encoder>) -> Self {
        self.encoder = Some(encoder);
        self
    }

    /// The memory kept for later; see [`MemoryBudget::for_device`]. Default: that of a 2560 by 1440 screen.
    pub fn memory_budget(mut self, budget: MemoryBudget) -> Self {
        self.settings.memory_budget = budget;
        self
    }

    /// Default: an [`LruMemoryCache`](crate::LruMemoryCache).
    pub fn memory_cache(mut self, cache: Arc<dyn MemoryCache>) -> Self {
        self.memory_cache = Some(cache);
        self
    }

    /// Default: [`SizedPool::for_pixels`](crate::SizedPool::for_pixels).
    pub fn pixel_pool(mut self, pool: Arc<dyn BufferPool>) -> Self {
        self.pixel_pool = Some(pool);
        self
    }

    /// Default: [`SizedPool::for_bytes`](crate::SizedPool::for_bytes).
    pub fn byte_pool(mut self, pool: Arc<dyn BufferPool>) -> Self {
        self.byte_pool = Some(pool);
        self
    }

    /// The memory that all bodies share while they are fetched and decoded. A body that does not
    /// fit waits its turn, and one that is larger than all of it loads alone. Default: 256 MiB.
    pub fn body_memory_bytes(mut self, bytes: usize) -> Self {
        self.settings.body_memory_bytes = bytes;
        self
    }

    /// The budget for the bytes of interrupted downloads. Default: 32 MiB.
    pub fn partial_download_bytes(mut self, bytes: usize) -> Self {
        self.settings.partial_download_bytes = bytes;
        self
    }

    /// Trims the caches whenever `signal` warns. Default: only [`Alight::trim_memory`] does.
    pub fn memory_signal(mut self, signal: MemorySignal) -> Self {
        self.memory_signal = Some(signal);
        self
    }

    /// The memory category from a trim past `UiHidden` until a host starts. Default: no change.
    pub fn background_memory_category(mut self, category: MemoryCategory) -> Self {
        self.settings.background_memory_category = Some(category);
        self
    }

    /// With `true`, a trim at `Moderate` also releases the pictures of stopped hosts, which load
    /// again at their next start. Default: `false`.
    pub fn release_stopped_on_trim(mut self, release: bool) -> Self {
        self.settings.release_stopped_on_trim = release;
        self
    }
}

/// Sources and formats.
impl Builder {
    /// Default: reqwest if it is built in, else ureq.
    pub fn http_client(mut self, client: HttpClient) -> Self {
        self.http_client = Some(client);
        self
    }

    /// User agent, timeouts, proxy, root certificates and redirects. Default: [`HttpOptions::default`].
    pub fn http_options(mut self, options: HttpOptions) -> Self {
        self.http_options = options;
        self
    }

    /// What is downloaded while the [connectivity signal](Alight::connectivity) says that the network
    /// is metered. Default: everything.
    pub fn metered_policy(mut self, policy: DownloadPolicy) -> Self {
        self.settings.metered_policy = policy;
        self
    }

    /// What is downloaded while that signal says that the user saves data. Default: preloads are held.
    pub fn data_saver_policy(mut self, policy: DownloadPolicy) -> Self {
        self.settings.data_saver_policy = policy;
        self
    }

    /// Serves [`Source::asset`](crate::Source::asset). Default: no assets.
    pub fn assets(self, assets: AssetFetcher) -> Self {
        self.register(move |registry| _ = registry.prepend_fetcher(Arc::new(assets)))
    }

    /// Adds fetchers, decoders or models, after the built-in ones and earlier calls.
    pub fn register(mut self, register: impl FnOnce(&mut Registry) + Send + 'static) -> Self {
        self.modules.push(Box::new(register));
        self
    }

    /// As [`register`](Self::register), with a library's module.
    pub fn module(self, module: impl Module + Send + 'static) -> Self {
        self.register(move |registry| module.register(registry))
    }

    /// Bounds on bodies and pictures. Default: [`Limits::default`].
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }
}

/// Requests and managers.
impl Builder {
    /// What every request starts from. Default: nothing set.
    pub fn default_options(mut self, options: RequestOptions) -> Self {
        self.settings.default_options = options;
        self
    }

    /// Adds a listener to every request, before the manager's and its own.
    pub fn listener(mut self, listener: Arc<dyn RequestListener>) -> Self {
        self.settings.listeners.push(listener);
        self
    }

    /// Makes the manager of each host. Default: [`RequestManager::new`](crate::RequestManager::new).
    pub fn request_manager_factory(mut self, factory: Arc<dyn RequestManagerFactory>) -> Self {
        self.manager_factory = Some(factory);
        self
    }

    /// The signal behind [`Alight::connectivity`], such as one with a watcher. Default: a new one.
    pub fn connectivity_signal(mut self, signal: ConnectivitySignal) -> Self {
        self.connectivity = signal;
        self
    }

    /// Makes the network monitor of each manager. Default: the connectivity signal.
    pub fn connectivity_monitor_factory(
        mut self,
        factory: Arc<dyn ConnectivityMonitorFactory>,
    ) -> Self {
        self.monitor_factory = Some(factory);
        self
    }
}

/// Threads. A count of zero is taken as one.
impl Builder {
    /// The thread on which targets are called. Default: one of the loader's own.
    pub fn dispatcher(mut self, dispatcher: Arc<dyn Dispatcher>) -> Self {
        self.dispatcher = Some(dispatcher);
        self
    }

    /// Polls fetchers. Give it your tokio runtime if a fetcher of yours needs one:
    /// `.executor(Arc::new(move |future| drop(handle.spawn(future))))`.
    /// Default: two threads of the loader's own.
    pub fn executor(mut self, executor: Arc<dyn Executor>) -> Self {
        self.executor = Some(executor);
        self
    }

    /// Tells the time. Default: the system's.
    pub fn clock(mut self, clock: Arc<dyn Clock>) -> Self {
        self.clock = Some(clock);
        self
    }

    /// Decodes at once. Animations have one more thread. Default: the number of cores, up to 4.
    pub fn decode_threads(mut self, threads: usize) -> Self {
        self.settings.concurrency.decodes = threads.max(1);
        self
    }

    /// Reads of resized pictures at once, and as many again of originals and files. Default: 2.
    pub fn max_disk_reads(mut self, reads: usize) -> Self {
        self.settings.concurrency.disk_reads = reads;
        self
    }

    /// Downloads at once. A quarter of them is kept for origins that have none running. Default: 24,
    /// where all those from one origin over HTTP/2 count as one.
    pub fn max_downloads(mut self, downloads: usize) -> Self {
        self.settings.concurrency.downloads = downloads;
        self.settings.concurrency.streams = Some(downloads);
        self
    }

    /// Downloads at once from one scheme, host and port. Default: 6, and 100 once it has answered
    /// over HTTP/2.
    pub fn max_downloads_per_origin(mut self, downloads: usize) -> Self {
        self.settings.concurrency.downloads_per_origin = downloads;
        self.settings.concurrency.streams_per_origin = Some(downloads);
        self
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder")
            .field("settings", &self.settings)
            .field("disk_cache_dir", &self.disk_cache_dir)
            .field("http_client", &self.http_client)
            .finish_non_exhaustive()
    }
}
