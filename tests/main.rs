//! The loader as a whole, through its public API.
#![cfg(all(feature = "disk-cache", feature = "gif", feature = "jpeg", feature = "png"))]

mod behaviour;
mod support;
