//! The traits, requests, targets and engine of the alight picture loader.
//!
//! Applications use the `alight` crate, which re-exports this one and fills in the back ends.
//! Depend on this crate alone to write a fetcher, decoder, cache or host for others to use.
//!
//! ```text
//! RequestManager -> Request -> Engine -> MemoryCache -> DiskCache -> Fetcher
//!       ^                        |                                      |
//!   Lifecycle                    +-> Dispatcher -> Target     Decoder -> Renderer
//! ```
//!
//! There is no network, file, codec or platform code here, and no thread is started.

mod buffer;
mod bytes;
mod cache;
mod cancel;
mod decode;
mod engine;
mod error;
mod fetch;
mod freshness;
mod image;
mod lifecycle;
mod limits;
mod manager;
mod memory;
mod network;
mod options;
mod pending;
mod record;
mod registry;
mod request;
mod runtime;
mod size;
mod source;
mod target;
#[cfg(feature = "testing")]
pub mod testing;
mod version;

pub use async_trait::async_trait;
pub use buffer::{Buffer, BufferPool};
pub use bytes::Bytes;
pub use cache::{CacheKey, Digest, DiskCache, Encoder, MemoryCache, MemoryUsage};
pub use decode::{
    DecodeOptions, DecodeRequest, Decoded, DecodedFrame, Decoder, Downsample, Excerpt, FrameReader,
    FrameSource, Layout, Needed, Orientation, Pipeline, Region, Renderer, Transform,
    TransformContext, Transformation,
};
#[doc(hidden)]
pub use engine::has_unfinished_writes;
pub use engine::{Backends, Concurrency, Engine, EngineSettings, Hits, Statistics};
pub use error::{Error, ErrorKind};
pub use fetch::{
    Body, BodyInfo, FetchRequest, Fetched, Fetcher, Header, HeaderProvider, Progress, ResumePoint,
};
pub use freshness::Freshness;
#[doc(hidden)]
pub use image::ExternalPixels;
pub use image::{
    Animation, Frame, Frames, Image, Origin, PixelFormat, Plays, SourceInfo, WeakImage,
};
pub use lifecycle::{
    ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, Lifecycle, LifecycleId,
    LifecycleListener,
};
pub use limits::Limits;
pub use manager::{ManagerContext, RequestManager, RequestManagerFactory, RequestManagerTreeNode};
pub use memory::{Device, MemoryBudget, MemoryCallbacks, MemoryCategory, TrimLevel};
pub use network::{DownloadPolicy, NetworkCost};
pub use options::{
    Blend, CrossFade, DiskStrategy, Priority, RequestListener, RequestOptions, RetryPolicy,
    Transition,
};
pub use pending::Pending;
pub use registry::{Module, Registry};
pub use request::{ListPreloader, Request};
pub use runtime::{BoxFuture, Clock, Dispatcher, Executor, Task, Workers};
pub use size::Size;
pub use source::Source;
pub use target::{
    Binding, Layers, RequestHandle, Slot, SlotStatus, Target, TargetRef, TargetSize, Visibility,
};
