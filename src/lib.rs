#![doc = include_str!("guide.md")]

#[cfg(feature = "android")]
pub mod android;
mod builder;
#[cfg(feature = "desktop")]
pub mod desktop;
mod fetchers;
mod global;
mod loader;
#[cfg(doctest)]
mod manual;
mod runtime;
#[cfg(feature = "testing")]
pub mod testing;
#[cfg(feature = "webview-http-1")]
pub mod webview;

#[cfg(feature = "disk-cache")]
pub use alight_cache::FolderCache;
pub use alight_cache::{LruMemoryCache, SizedPool};
pub use alight_core::{
    Animation, Binding, Blend, Body, BodyInfo, BoxFuture, Buffer, BufferPool, Bytes, CacheKey,
    Clock, ConnectivityListener, ConnectivityMonitor, ConnectivityMonitorFactory, CrossFade,
    DecodeOptions, DecodeRequest, Decoded, DecodedFrame, Decoder, Device, Digest, DiskCache,
    DiskStrategy, Dispatcher, DownloadPolicy, Downsample, Encoder, Engine, Error, ErrorKind,
    Excerpt, Executor, FetchRequest, Fetched, Fetcher, Frame, FrameReader, FrameSource, Frames,
    Freshness, Header, HeaderProvider, Hits, Image, Layers, Layout, Lifecycle, LifecycleId,
    LifecycleListener, Limits, ListPreloader, ManagerContext, MemoryBudget, MemoryCache,
    MemoryCallbacks, MemoryCategory, MemoryUsage, Module, Needed, NetworkCost, Orientation, Origin,
    Pending, PixelFormat, Plays, Priority, Progress, Region, Registry, Request, RequestHandle,
    RequestListener, RequestManager, RequestManagerFactory, RequestManagerTreeNode, RequestOptions,
    ResumePoint, RetryPolicy, Size, Slot, SlotStatus, Source, SourceInfo, Statistics, Target,
    TargetRef, TargetSize, Task, Transform, TransformContext, Transformation, Transition,
    TrimLevel, Visibility, WeakImage, async_trait,
};
pub use alight_decode::{blurhash, decoders, thumbhash};
pub use alight_lifecycle::{
    ConnectivitySignal, ConnectivitySubscription, Host, MemorySignal, MemorySubscription,
    NetworkWatcher, Retriever,
};
#[cfg(feature = "reqwest")]
pub use alight_net::ReqwestTransport;
#[cfg(feature = "ureq")]
pub use alight_net::UreqTransport;
pub use alight_net::{
    AssetFetcher, BytesFetcher, CookieJar, DataUrlFetcher, FileFetcher, HttpFetcher, HttpOptions,
    HttpRequest, HttpResponse, Interceptor, Proxy, ResponseBody, TokenRefresh, TokenSource,
    Transport,
};
pub use builder::Builder;
pub use fetchers::HttpClient;
pub use global::{global, init, with};
pub use loader::Alight;
