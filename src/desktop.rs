//! Linux, macOS and Windows: network changes, memory pressure, the cache folder, and windows as hosts.
//!
//! [`Builder::desktop`] sets up all but the windows in one call.

#[cfg(feature = "winit-030")]
pub use alight_platform_desktop::winit_030;
pub use alight_platform_desktop::{cache_dir, connectivity_signal, device, memory_signal};

use alight_core::{Error, ErrorKind, MemoryBudget};

use crate::builder::Builder;

/// The desktop.
impl Builder {
    /// Retries when the network returns, trims under memory pressure, fits the budget to the
    /// available RAM, and caches on disk in [`cache_dir(app_id)`](cache_dir). A user with no home
    /// folder gets no disk cache. Later calls override any of these.
    ///
    /// ```no_run
    /// let alight = alight::Alight::builder().desktop("org.example.Viewer")?.build()?;
    /// # Ok::<(), alight::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `app_id` cannot name a folder.
    pub fn desktop(self, app_id: &str) -> Result<Self, Error> {
        let builder = match cache_dir(app_id) {
            Ok(dir) => self.disk_cache_dir(dir),
            Err(error) if error.kind() == ErrorKind::NotFound => self,
            Err(error) => return Err(error),
        };
        Ok(builder
            .connectivity_signal(connectivity_signal())
            .memory_signal(memory_signal())
            .memory_budget(MemoryBudget::for_device(device())))
    }
}
