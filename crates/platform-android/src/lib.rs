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
//! name hosts and targets to each other by number. So Rust holds no reference to a Java object but
//! to classes, Java holds no pointer, and a number that has gone stale is harmless.

mod bridge;
mod entry;
mod environment;
mod fault;
mod hosts;
mod java;
mod local;
mod looper;
mod natives;
mod network;
mod receiver;
mod request;
mod source;

pub use entry::{attach, on_load};
pub use environment::{BuildLoader, Environment};
