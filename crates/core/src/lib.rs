//! The traits, requests, targets and engine of alight.
#![allow(dead_code, unused_imports)]

mod buffer;
mod bytes;
mod cache;
mod cancel;
mod decode;
mod error;
mod fetch;
mod freshness;
mod image;
mod limits;
mod record;
mod runtime;
mod size;
mod source;

pub use async_trait::async_trait;
pub use buffer::{Buffer, BufferPool};
pub use bytes::Bytes;
pub use cache::{CacheKey, Digest, DiskCache, Encoder, MemoryCache, MemoryUsage};
pub use decode::{
    DecodeOptions, DecodeRequest, Decoded, DecodedFrame, Decoder, Downsample, FrameReader,
    FrameSource, Layout, Orientation, Pipeline, Renderer, Transform, Transformation,
};
pub use error::{Error, ErrorKind};
pub use fetch::{
    Body, BodyInfo, FetchRequest, Fetched, Fetcher, Header, HeaderProvider, Progress, ResumePoint,
};
pub use freshness::Freshness;
pub use image::{Animation, Frame, Frames, Image, Origin, PixelFormat, Plays, WeakImage};
pub use limits::Limits;
pub use runtime::{BoxFuture, Clock, Dispatcher, Executor, Task, Workers};
pub use size::Size;
pub use source::Source;
