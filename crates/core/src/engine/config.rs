//! What an engine is built from.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::queues::Concurrency;
use crate::buffer::BufferPool;
use crate::cache::{DiskCache, Encoder, MemoryCache};
use crate::decode::Renderer;
use crate::limits::Limits;
use crate::memory::{MemoryBudget, MemoryCategory};
use crate::network::DownloadPolicy;
use crate::options::{RequestListener, RequestOptions};
use crate::runtime::{Clock, Dispatcher, Executor, Workers};

/// The parts that no [`Engine`](crate::Engine) can do without. Optional ones, and so all
/// that later versions add, are in [`EngineSettings`].
pub struct Backends {
    /// Polls fetchers and timers.
    pub executor: Arc<dyn Executor>,
    /// Reads and writes. It needs [`Concurrency::io_threads`] threads.
    pub io_workers: Arc<dyn Workers>,
    /// Decodes. It needs [`Concurrency::decode_pool_threads`] threads. With only
    /// [`Concurrency::decodes`], animations may wait for decodes.
    pub decode_workers: Arc<dyn Workers>,
    /// Calls targets.
    pub dispatcher: Arc<dyn Dispatcher>,
    /// Tells the time.
    pub clock: Arc<dyn Clock>,
    /// Finishes decoded pictures.
    pub renderer: Arc<dyn Renderer>,
    /// Gives results their form on disk.
    pub encoder: Arc<dyn Encoder>,
    /// Holds images.
    pub memory_cache: Arc<dyn MemoryCache>,
    /// Holds freed pixel buffers.
    pub pixel_pool: Arc<dyn BufferPool>,
    /// Holds freed download buffers.
    pub byte_pool: Arc<dyn BufferPool>,
}

impl fmt::Debug for Backends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Backends").finish_non_exhaustive()
    }
}

/// Everything about an [`Engine`](crate::Engine) that has a default.
#[derive(Clone)]
#[non_exhaustive]
pub struct EngineSettings {
    /// Default: none.
    pub disk_cache: Option<Arc<dyn DiskCache>>,
    /// Runs what fetchers [`unblock`](crate::FetchRequest::unblock). Default: the I/O workers, where
    /// a slow fetcher holds up the disk cache.
    pub fetcher_workers: Option<Arc<dyn Workers>>,
    /// Default: [`Limits::default`].
    pub limits: Limits,
    /// Default: [`Concurrency::default`].
    pub concurrency: Concurrency,
    /// Default: [`MemoryBudget::default`].
    pub memory_budget: MemoryBudget,
    /// Bytes that all bodies may take while they are fetched and decoded. More wait their turn.
    /// Default: 256 MiB.
    pub body_memory_bytes: usize,
    /// Bytes of interrupted downloads to keep. Default: 32 MiB.
    pub partial_download_bytes: usize,
    /// The category from a trim past `UiHidden` until a host starts. Default: no change.
    pub background_memory_category: Option<MemoryCategory>,
    /// Whether a trim at `Moderate` releases the pictures of stopped hosts. Default: `false`.
    pub release_stopped_on_trim: bool,
    /// What is downloaded on a metered network. Default: everything.
    pub metered_policy: DownloadPolicy,
    /// What is downloaded while the user saves data. Default: preloads are held.
    pub data_saver_policy: DownloadPolicy,
    /// Not part of the API: how long a memory hit may put off the check of its local source.
    #[doc(hidden)]
    pub local_check_delay: Duration,
    /// What every request starts from. Default: nothing set.
    pub default_options: RequestOptions,
    /// Hear every request. Default: none.
    pub listeners: Vec<Arc<dyn RequestListener>>,
}

impl Default for EngineSettings {
    fn default() -> Self {
        Self {
            disk_cache: None,
            fetcher_workers: None,
            limits: Limits::default(),
            concurrency: Concurrency::default(),
            memory_budget: MemoryBudget::default(),
            body_memory_bytes: 256 << 20,
            partial_download_bytes: 32 << 20,
            background_memory_category: None,
            release_stopped_on_trim: false,
            metered_policy: DownloadPolicy::Everything,
            data_saver_policy: DownloadPolicy::HoldPreloads,
            local_check_delay: Duration::ZERO,
            default_options: RequestOptions::new(),
            listeners: Vec::new(),
        }
    }
}

impl fmt::Debug for EngineSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EngineSettings")
            .field("limits", &self.limits)
            .field("concurrency", &self.concurrency)
            .field("memory_budget", &self.memory_budget)
            .finish_non_exhaustive()
    }
}
