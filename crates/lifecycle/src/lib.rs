//! Hosts, and the signals that surround them. None of it is about pictures but the [`Retriever`].
//!
//! - A [`Host`] starts, stops and is destroyed, and runs only while its parent does.
//! - The [`ApplicationLifecycle`] is always started.
//! - The [`Retriever`] keeps one request manager for each host.
//! - A [`ConnectivitySignal`] and a [`MemorySignal`] pass one source of news to many listeners.
//!
//! ```
//! use alight_lifecycle::Host;
//!
//! let window = Host::new();
//! let page = window.child();
//! window.stop();
//! assert!(!page.is_started());
//! ```

mod application;
mod connectivity;
mod host;
mod memory;
mod retriever;

pub use application::ApplicationLifecycle;
pub use connectivity::{ConnectivitySignal, ConnectivitySubscription, NetworkWatcher};
pub use host::Host;
pub use memory::{MemorySignal, MemorySubscription};
pub use retriever::Retriever;
