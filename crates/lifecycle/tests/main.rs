//! Hosts and signals, with no loader.

mod hosts;
mod signals;
