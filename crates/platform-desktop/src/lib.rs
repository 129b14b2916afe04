//! What Linux, macOS and Windows can tell a picture loader.
//!
//! - [`connectivity_signal`] reports changes of network, and [`memory_signal`] memory pressure.
//! - [`device`] has the facts for a memory budget, and [`cache_dir`] the folder for a disk cache.
//! - With the `winit-030` feature, `winit_030` makes a window a host and its event loop a dispatcher.
//!
//! Applications use these through `alight::desktop`, and the first four through `Builder::desktop`.

mod network;
mod pressure;
mod resources;
#[cfg(feature = "winit-030")]
pub mod winit_030;

pub use network::connectivity_signal;
pub use pressure::memory_signal;
pub use resources::{cache_dir, device};
