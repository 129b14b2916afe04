//! What a caller can ask of a load.

mod disk_strategy;
mod freshness;
mod listener;
mod pixels;
mod priority;
mod retry;
mod set;
mod setters;
mod spec;
mod transition;

pub use disk_strategy::DiskStrategy;
pub(crate) use freshness::age_rule;
pub use listener::RequestListener;
pub(crate) use pixels::decode_options;
pub use priority::Priority;
pub use retry::RetryPolicy;
pub use set::RequestOptions;
pub(crate) use set::TransitionChoice;
pub(crate) use setters::option_setters;
pub(crate) use spec::{Consumer, Output, PartSpec, RequestDraft, RequestSpec};
pub use transition::{Blend, CrossFade, Transition};
