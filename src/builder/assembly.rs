//! Fills in the default back ends and puts a loader together.

use std::path::PathBuf;
use std::sync::Arc;

use alight_cache::{LruMemoryCache, SizedPool};
use alight_core::{Backends, DiskCache, Engine, Error, ManagerContext, Registry, RequestManager};
use alight_decode::{DecodePool, DefaultRenderer, LosslessEncoder, UnknownFormat};
use alight_lifecycle::Retriever;

use super::Builder;
use crate::fetchers;
use crate::loader::Alight;
use crate::runtime::{GrowingPool, Pool, SystemClock, ThreadDispatcher, finish_writes_at_exit};

/// What was chosen, else the default, which is made only then.
macro_rules! or_default {
    ($chosen:expr, $default:expr) => {
        match $chosen {
            Some(chosen) => chosen,
            None => Arc::new($default),
        }
    };
}

impl Builder {
    /// Makes the loader and starts its threads. It does no I/O.
    ///
    /// # Errors
    /// If a choice needs a feature that is off, the HTTP options are malformed, or the system will
    /// not start a thread.
    pub fn build(self) -> Result<Alight, Error> {
        let mut registry = Registry::default();
        fetchers::register(&mut registry, self.http_client, &self.http_options)?;
        registry
            .replace_decoders(alight_decode::decoders())
            .set_fallback_decoder(Arc::new(UnknownFormat::default()));
        self.modules.into_iter().for_each(|register| register(&mut registry));

        let mut settings = self.settings;
        if let Some(dir) = self.disk_cache_dir {
            settings.disk_cache =
                Some(folder_cache(dir, self.disk_cache_bytes.unwrap_or(250 << 20))?);
        }
        if settings.disk_cache.is_some() && self.workers.is_none() {
            finish_writes_at_exit();
        }
        let fetches =
            settings.concurrency.downloads.saturating_add(settings.concurrency.disk_reads);
        settings.fetcher_workers =
            Some(or_default!(self.workers.clone(), GrowingPool::new(fetches)?));
        let backends = Backends {
            executor: or_default!(self.executor, Pool::new("alight-fetch-", 2)?),
            io_workers: or_default!(
                self.workers.clone(),
                Pool::new("alight-io-", settings.concurrency.io_threads())?
            ),
            decode_workers: or_default!(
                self.workers,
                DecodePool::new(settings.concurrency.decode_pool_threads())?
            ),
            dispatcher: or_default!(self.dispatcher, ThreadDispatcher::new()?),
            clock: or_default!(self.clock, SystemClock::new()?),
            renderer: or_default!(self.renderer, DefaultRenderer::default()),
            encoder: or_default!(self.encoder, LosslessEncoder::default()),
            memory_cache: or_default!(self.memory_cache, LruMemoryCache::new()),
            pixel_pool: or_default!(self.pixel_pool, SizedPool::for_pixels()),
            byte_pool: or_default!(self.byte_pool, SizedPool::for_bytes()),
        };
        let engine = Engine::new(backends, registry, settings);
        let memory_warnings =
            self.memory_signal.map(|signal| Arc::new(signal.subscribe(engine.clone())));
        let network_news = Arc::new(self.connectivity.subscribe(engine.clone()));
        let managers =
            or_default!(self.manager_factory, |context: ManagerContext<'_>| RequestManager::new(
                context
            ));
        let monitors = or_default!(self.monitor_factory, self.connectivity.clone());
        let retriever = Retriever::new(engine, managers, monitors);
        Ok(Alight {
            retriever,
            connectivity: self.connectivity,
            _memory_warnings: memory_warnings,
            _network_news: network_news,
        })
    }
}

#[cfg(feature = "disk-cache")]
fn folder_cache(dir: PathBuf, bytes: u64) -> Result<Arc<dyn DiskCache>, Error> {
    Ok(Arc::new(alight_cache::FolderCache::new(dir, bytes)))
}

#[cfg(not(feature = "disk-cache"))]
fn folder_cache(_: PathBuf, _: u64) -> Result<Arc<dyn DiskCache>, Error> {
    Err(Error::new(
        alight_core::ErrorKind::Unsupported,
        "a cache folder needs alight's `disk-cache` feature",
    ))
}
