//! Requests, hosts and memory, one behaviour a test.

mod accounting;
mod animation;
mod delivery;
mod disk_strategies;
mod downloads;
mod freshness;
mod hosts;
mod memory;
mod memory_races;
mod networks;
mod pacing;
mod panics;
mod pausing;
mod preloading;
mod queueing;
mod random_sequences;
mod real_threads;
mod rebinding;
mod results;
mod retrying;
mod screen_first;
mod set_up;
mod sharing;
mod sizes;
mod statuses;
mod thumbnails;
mod transitions;
mod versions;
#[cfg(feature = "video")]
mod video;
