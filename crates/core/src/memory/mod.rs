//! How much memory the caches may take, and what they give back under pressure.

mod budget;
mod pressure;
mod stores;

pub use budget::{Device, MemoryBudget, MemoryCategory};
pub use pressure::{MemoryCallbacks, TrimLevel};
pub(crate) use stores::MemoryStores;
