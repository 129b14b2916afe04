//! Fetchers for what is on the device.

mod asset;
mod file;
mod memory;
mod read;

pub use asset::AssetFetcher;
pub use file::FileFetcher;
pub use memory::{BytesFetcher, DataUrlFetcher};
