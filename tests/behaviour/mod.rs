//! Requests, hosts and memory, one behaviour a test.

mod animation;
mod delivery;
mod disk_strategies;
mod freshness;
mod hosts;
mod memory;
mod memory_races;
mod panics;
mod pausing;
mod preloading;
mod queueing;
mod random_sequences;
mod real_threads;
mod rebinding;
mod results;
mod retrying;
mod set_up;
mod sharing;
mod sizes;
mod thumbnails;
mod transitions;
#[cfg(feature = "video")]
mod video;
