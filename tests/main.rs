//! The loader as a whole, through its public API.
#![cfg(all(feature = "disk-cache", feature = "gif", feature = "jpeg", feature = "png"))]

mod behaviour;
#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod disk;
#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod loopback;
#[cfg(any(feature = "reqwest", feature = "ureq"))]
mod network;
mod support;
#[cfg(all(feature = "webview-http-1", any(feature = "reqwest", feature = "ureq")))]
mod webview;
