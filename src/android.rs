//! Android: activities, fragments and views as hosts, for Java and for Rust.
//!
//! The app includes the Java classes of `alight-platform-android`, and its library calls
//! [`on_load`] from `JNI_OnLoad`, or [`attach`] with an activity. Either way Java and Rust share the
//! [process-wide loader](crate::global), which is built when the first host is asked for. Do not
//! call [`init`](crate::init), nor [`with`](crate::with) before that.
//!
//! ```no_run
//! use std::ffi::c_void;
//!
//! #[unsafe(no_mangle)]
//! unsafe extern "system" fn JNI_OnLoad(vm: *mut c_void, _: *mut c_void) -> i32 {
//!     // SAFETY: Java passes its virtual machine.
//!     unsafe { alight::android::on_load(vm, |builder| builder.disk_cache_bytes(100 << 20)) }
//! }
//! ```
#![allow(unsafe_code, reason = "the virtual machine and its objects arrive as raw pointers")]

mod transport;

use std::ffi::c_void;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use alight_core::{Error, Limits, MemoryBudget};
use alight_lifecycle::{Host, Retriever};
use alight_net::HttpOptions;
use alight_platform_android::Environment;
use alight_platform_android::backends::{
    BitmapEncoder, BitmapRenderer, FailureLog, ModelFetcher, platform_decoders,
};

use self::transport::JavaTransport;
use crate::builder::Builder;
use crate::loader::Alight;

/// Three frames: too short to notice in a file that has changed, and long enough to gather a fling.
const LOCAL_CHECK_DELAY: Duration = Duration::from_millis(50);

static CONFIGURE: OnceLock<Box<dyn Fn(Builder) -> Builder + Send + Sync>> = OnceLock::new();

/// Connects the Java classes to this library. Return its result from `JNI_OnLoad`; if the classes
/// are missing, `System.loadLibrary` then throws, and logcat says why.
///
/// `configure` gets a builder with Android's defaults: a disk cache in the app's cache folder, a
/// budget for the device, its network, and its assets. Fetchers and decoders added there serve Java
/// too, ahead of Android's own decoders. Downloads go through Android's HTTP stack, unless it sets
/// an HTTP client, a proxy or root certificates. The dispatcher is always the main looper. Only the first `configure` in a process is used.
///
/// # Safety
/// `vm` is null or the process's `JavaVM*`.
pub unsafe fn on_load(
    vm: *mut c_void,
    configure: impl Fn(Builder) -> Builder + Send + Sync + 'static,
) -> i32 {
    CONFIGURE.get_or_init(|| Box::new(configure));
    // SAFETY: the caller makes the same promise.
    unsafe { alight_platform_android::on_load(vm, build) }
}

/// A new host that starts, stops and ends with the activity behind `context`. With any other
/// context it never stops. It may be called on any thread, with or without [`on_load`], where
/// `configure` is described.
///
/// # Errors
/// If a pointer is null or no `Context`, the Java classes are not in the app, or the loader cannot
/// be built.
///
/// # Safety
/// `vm` is null or the process's `JavaVM*`. `context` is null or a JNI reference that is valid on
/// this thread until the call returns.
pub unsafe fn attach(
    vm: *mut c_void,
    context: *mut c_void,
    configure: impl Fn(Builder) -> Builder + Send + Sync + 'static,
) -> Result<Host, Error> {
    CONFIGURE.get_or_init(|| Box::new(configure));
    // SAFETY: the caller makes the same promises.
    unsafe { alight_platform_android::attach(vm, context, build) }
}

fn build(environment: &Environment) -> Result<Retriever, Error> {
    let configure = CONFIGURE.get_or_init(|| Box::new(|builder| builder));
    Ok(crate::global::init(builder(environment, configure))?.retriever().clone())
}

/// Not part of the API: the tests need a new loader each, which the process-wide one cannot be.
#[doc(hidden)]
pub fn builder(environment: &Environment, configure: impl Fn(Builder) -> Builder) -> Builder {
    let fetcher = environment.fetcher.clone();
    let builder = defaults(environment).register(move |registry| {
        registry.append_fetcher(Arc::new(ModelFetcher)).append_fetcher(fetcher);
    });
    configure(builder)
        .dispatcher(environment.dispatcher.clone())
        .postpone_local_checks(LOCAL_CHECK_DELAY)
        .default_transport(Arc::new(JavaTransport::default()))
        .wrap_image_makers(
            |renderer| Arc::new(BitmapRenderer(renderer)),
            |encoder| Arc::new(BitmapEncoder(encoder)),
        )
        .register(|registry| {
            platform_decoders().into_iter().for_each(|decoder| _ = registry.append_decoder(decoder))
        })
}

/// What suits the device, with what the app chose in Java.
fn defaults(environment: &Environment) -> Builder {
    let settings = &environment.settings;
    let mut budget = MemoryBudget::for_device(environment.device);
    budget.cache_bytes = settings.memory_cache_bytes.unwrap_or(budget.cache_bytes);
    let mut http = HttpOptions::default();
    http.connect_timeout = settings.connect_timeout.unwrap_or(http.connect_timeout);
    http.read_timeout = settings.read_timeout.unwrap_or(http.read_timeout);
    let mut builder = Alight::builder()
        .memory_budget(budget)
        .http_options(http)
        .connectivity_signal(environment.connectivity.clone())
        .listener(Arc::new(FailureLog));
    if environment.device.low_ram {
        builder = with_low_ram_limits(builder);
    }
    if cfg!(feature = "disk-cache") && settings.disk_cache_bytes != Some(0) {
        builder = builder.disk_cache_dir(&environment.cache_dir);
    }
    builder = settings.disk_cache_bytes.into_iter().fold(builder, Builder::disk_cache_bytes);
    builder = settings.metered_policy.into_iter().fold(builder, Builder::metered_policy);
    settings.data_saver_policy.into_iter().fold(builder, Builder::data_saver_policy)
}

/// A low-RAM device has about a gigabyte in all, so loads get a quarter of the usual room.
fn with_low_ram_limits(builder: Builder) -> Builder {
    let mut limits = Limits::default();
    limits.body_bytes /= 4;
    limits.decode_bytes /= 4;
    builder.limits(limits).body_memory_bytes(limits.body_bytes as usize)
}
