//! The real loader for the JVM tests: built anew for each, with the methods of their `Probe` to look
//! inside it and to use it as a Rust app would.
#![allow(unsafe_code, reason = "Java enters through exported symbols")]

use std::ffi::c_void;
use std::sync::Arc;

use alight::{
    Alight, Body, Builder, Error, FetchRequest, Fetched, Fetcher, Host, Limits, Retriever, Slot,
    Source, async_trait,
};
use alight_platform_android::Environment;
use jni::errors::Result;
use jni::objects::{JClass, JObject, JString};
use jni::{Env, NativeMethod, native_method};
use parking_lot::Mutex;

static LOADER: Mutex<Option<Alight>> = Mutex::new(None);
static ATTACHED: Mutex<Option<(Host, Slot)>> = Mutex::new(None);

const _: [NativeMethod; 2] = [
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

fn configure(builder: Builder) -> Builder {
    let (mut http, mut limits) = (alight::HttpOptions::default(), Limits::default());
    (http.proxy, limits.body_bytes) = (alight::Proxy::None, 1 << 20);
    builder
        .http_options(http)
        .limits(limits)
        .register(|registry| _ = registry.append_fetcher(Arc::new(Faulty)))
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
    let (alight, attached) = (loader(), ATTACHED.lock().clone());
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
            loader().with(&host).load(url.try_to_string(env)?).into_target(&slot);
            let _earlier = ATTACHED.lock().replace((host, slot));
            env.new_string("")
        }
        Err(error) => env.new_string(error.to_string()),
    }
}
