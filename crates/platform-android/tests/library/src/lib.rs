//! The real loader for the JVM tests: built anew for each, with the methods of their `Probe` to look
//! inside it and to use it as a Rust app would.
#![allow(unsafe_code, reason = "Java enters through exported symbols")]

use std::alloc::System;
use std::ffi::c_void;
use std::sync::Arc;

use alight::{
    Alight, Body, Builder, Error, FetchRequest, Fetched, Fetcher, Host, HttpClient, HttpOptions,
    Limits, NetworkCost, PixelFormat, Proxy, Retriever, Slot, Source, async_trait,
};
use alight_platform_android::Environment;
use jni::errors::Result;
use jni::objects::{JClass, JObject, JString};
use jni::{Env, NativeMethod, native_method};
use parking_lot::Mutex;
use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

static LOADER: Mutex<Option<Alight>> = Mutex::new(None);
static VARIANT: Mutex<String> = Mutex::new(String::new());
static ATTACHED: Mutex<Option<(Host, Slot)>> = Mutex::new(None);

const _: [NativeMethod; 3] = [
    native_method! { java_type = alight.Probe, static extern fn choose(variant: JString) },
    native_method! { java_type = alight.Probe, static extern fn read(name: JString) -> jlong },
    native_method! {
        java_type = alight.Probe, static extern fn attach(context: JObject, url: JString) -> JString
    },
];

/// # Safety
/// Only Java calls this, with its virtual machine.
#[unsafe(no_mangle)]
unsafe extern "system" fn JNI_OnLoad(vm: *mut c_void, _: *mut c_void) -> i32 {
    // SAFETY: Java passes its virtual machine.
    unsafe { alight_platform_android::on_load(vm, build) }
}

fn build(environment: &Environment) -> std::result::Result<Retriever, Error> {
    assert!(environment.device.available_memory > 1 << 20, "as the test asked");
    let alight = alight::android::builder(environment, configure).build()?;
    let _earlier = LOADER.lock().replace(alight.clone());
    Ok(alight.retriever().clone())
}

fn choose(env: &mut Env<'_>, _: JClass<'_>, variant: JString<'_>) -> Result<()> {
    *VARIANT.lock() = variant.try_to_string(env)?;
    Ok(())
}

fn configure(builder: Builder) -> Builder {
    let mut limits = Limits::default();
    limits.body_bytes = 1 << 20;
    let builder =
        builder.limits(limits).register(|registry| _ = registry.append_fetcher(Arc::new(Faulty)));
    let mut http = HttpOptions::default();
    match VARIANT.lock().as_str() {
        "" => builder,
        "no decoders" => builder.register(|registry| _ = registry.replace_decoders(Vec::new())),
        "own client" => builder.http_client(HttpClient::Reqwest),
        "no proxy" => {
            http.proxy = Proxy::None;
            builder.http_options(http)
        }
        "own agent" => {
            http.user_agent = "Gallery".into();
            builder.http_options(http)
        }
        other => panic!("there is no variant called {other}"),
    }
}

/// Panics on `panic:`.
struct Faulty;

#[async_trait]
impl Fetcher for Faulty {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("panic")
    }

    async fn fetch(&self, _: &FetchRequest, _: &mut Body) -> std::result::Result<Fetched, Error> {
        panic!("as the test asked")
    }
}

fn loader() -> Alight {
    LOADER.lock().clone().expect("the loader has started")
}

fn read(env: &mut Env<'_>, _: JClass<'_>, name: JString<'_>) -> Result<i64> {
    let alight = loader();
    let attached = ATTACHED.lock().clone();
    let statistics = alight.statistics();
    let attached = || attached.expect("a context is attached");
    Ok(match name.try_to_string(env)?.as_str() {
        "managers" => alight.retriever().managers(),
        "requests" => statistics.requests,
        "jobs" => statistics.jobs,
        "fetches" => statistics.fetches as usize,
        "flushed" => alight.flush().wait().is_ok().into(),
        "bytes in use" => statistics.memory.in_use_bytes,
        "bytes cached" => statistics.memory.cached_bytes,
        "heap bytes" => {
            let heap = HEAP.stats();
            heap.bytes_allocated.saturating_sub(heap.bytes_deallocated)
        }
        "network cost" => match alight.connectivity().cost() {
            NetworkCost::Unmetered => 0,
            NetworkCost::Metered => 1,
            _ => 2,
        },
        "cache budget" => statistics.budget.cache_bytes,
        "pool budget" => statistics.budget.pixel_pool_bytes,
        "host started" => attached().0.is_started().into(),
        "host destroyed" => attached().0.is_destroyed().into(),
        "slot colour" => match attached().1.image().and_then(|image| image.pixel(0, 0)) {
            Some([red, green, blue, alpha]) => {
                u32::from_be_bytes([alpha, red, green, blue]) as usize
            }
            None => 0,
        },
        other => panic!("there is no figure called {other}"),
    } as i64)
}

/// Attaches from a thread that Java has never seen, as `android_main` does, and loads `url`.
/// Returns the error's text, or an empty one.
fn attach<'a>(
    env: &mut Env<'a>,
    _: JClass<'a>,
    context: JObject<'a>,
    url: JString<'a>,
) -> Result<JString<'a>> {
    let (vm, context) = (env.get_java_vm()?, env.new_global_ref(context)?);
    // SAFETY: both are Java's own, and the reference is global and outlives the call.
    let attach = move || unsafe {
        alight_platform_android::attach(vm.get_raw().cast(), context.as_raw().cast(), build)
    };
    match std::thread::spawn(attach).join().expect("attaching does not panic") {
        Ok(host) => {
            let slot = Slot::new();
            let request = loader().with(&host).load(url.try_to_string(env)?);
            // This is Java's format, so the pixels may have to come back out of a bitmap.
            request.pixel_format(PixelFormat::PremultipliedRgba8).into_target(&slot);
            let _earlier = ATTACHED.lock().replace((host, slot));
            env.new_string("")
        }
        Err(error) => env.new_string(error.to_string()),
    }
}
