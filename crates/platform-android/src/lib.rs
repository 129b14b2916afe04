//! Android for the alight picture loader: the Rust half of a bridge whose Java half is in `java/`.
//! Applications use it through `alight::android`.
//!
//! ```text
//! Activity, Fragment --events--> Native ----> hosts ----> Retriever
//! Request -------------words---> Native ----> request --> Engine
//! ImageView <----------pixels--- Callbacks <- receiver <- main looper
//! ```
//!
//! Java reports facts and shows pixels; what follows from the facts is decided here. The two halves
//! name hosts and targets to each other by number. So Rust keeps no view or activity alive, Java
//! holds no pointer, and a number that has gone stale is harmless.

mod bitmap;
mod bridge;
mod decoders;
mod entry;
mod environment;
mod extension;
mod fault;
mod hosts;
mod http;
mod java;
mod local;
mod logcat;
mod looper;
mod natives;
mod network;
mod receiver;
mod request;
mod settings;
mod source;
mod submission;

pub use entry::{attach, on_load};
pub use environment::{BuildLoader, Environment};

/// Not part of the API: the parts with which the `alight` crate completes a loader for Android.
#[doc(hidden)]
pub mod backends {
    pub use crate::bitmap::{BitmapEncoder, BitmapRenderer};
    pub use crate::decoders::platform_decoders;
    pub use crate::extension::ModelFetcher;
    pub use crate::http::{HttpCall, ResponseHead};
    pub use crate::logcat::FailureLog;
    pub use crate::settings::JavaSettings;
}
