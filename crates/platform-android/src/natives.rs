//! The methods of Java's `Native`. A panic or an error in one becomes a `RuntimeException`.
#![allow(clippy::too_many_arguments, reason = "Java passes values one by one")]

use alight_core::{Device, MemoryCallbacks, Size, TrimLevel};
use jni::objects::{JByteArray, JClass, JFloatArray, JIntArray, JObjectArray, JString};
use jni::refs::LoaderContext;
use jni::{Env, NativeMethod, jni_str, native_method};

use crate::bridge::Bridge;
use crate::fault::Fault;
use crate::network::Network;
use crate::receiver::Layout;
use crate::request::{self, Words, mismatch};

type Result<T = ()> = std::result::Result<T, Fault>;

const METHODS: &[NativeMethod] = &[
    native_method! {
        static fn start(
            cache_dir: JString, width: jint, height: jint, memory_mib: jint, low_ram: jboolean,
            may_watch: jboolean
        )
    },
    native_method! { static fn run_task() },
    native_method! { static fn trim_memory(level: jint) },
    native_method! { static fn clear_memory() },
    native_method! { static fn clear_disk_cache() },
    native_method! {
        static fn set_network(handle: jlong, is_validated: jboolean, is_blocked: jboolean, is_news: jboolean)
    },
    native_method! { static fn set_network_cost(is_metered: jboolean, saves_data: jboolean) },
    native_method! { static fn open_host(host: jlong, parent: jlong) },
    native_method! { static fn tell_host(host: jlong, event: JString) },
    native_method! { static fn is_paused(host: jlong) -> jboolean },
    native_method! {
        static fn bind(host: jlong, receiver: jlong, words: JString[], blobs: jbyte[][], layout: jint[]) -> jboolean
    },
    native_method! { static fn preload(host: jlong, words: JString[], blobs: jbyte[][]) },
    native_method! { static fn clear(receiver: jlong) },
    native_method! { static fn set_layout(receiver: jlong, layout: jint[], is_settled: jboolean) -> jboolean },
    native_method! { static fn set_playing(receiver: jlong, is_playing: jboolean) },
    native_method! { static fn is_playing(receiver: jlong) -> jboolean },
    native_method! { static fn set_attached(receiver: jlong, is_attached: jboolean) },
    native_method! { static fn set_shown(receiver: jlong, is_shown: jboolean) },
    native_method! { static fn blend(receiver: jlong, elapsed_ms: jlong, into: jfloat[]) -> jboolean },
];

#[allow(unsafe_code, reason = "registering hands function pointers to Java")]
pub(crate) fn register(
    env: &mut Env<'_>,
    classes: &LoaderContext<'_, '_>,
) -> jni::errors::Result<()> {
    let class = classes.load_class(env, jni_str!("alight.Native"), false)?;
    // SAFETY: the macro checks each function against its signature, and Java each signature against
    // the class. Every method is static on both sides.
    unsafe { env.register_native_methods(&class, METHODS) }
}

fn start(
    env: &mut Env<'_>,
    _: JClass<'_>,
    cache_dir: JString<'_>,
    width: i32,
    height: i32,
    memory_mib: i32,
    low_ram: bool,
    may_watch: bool,
) -> Result {
    let mut device = Device::default();
    device.screen = Size::new(width.unsigned_abs(), height.unsigned_abs());
    device.available_memory = u64::from(memory_mib.unsigned_abs()) << 20;
    device.low_ram = low_ram;
    Ok(Bridge::start(cache_dir.try_to_string(env)?.into(), device, may_watch)?)
}

fn run_task(_: &mut Env<'_>, _: JClass<'_>) -> Result {
    Bridge::current()?.looper.run_next();
    Ok(())
}

fn trim_memory(_: &mut Env<'_>, _: JClass<'_>, level: i32) -> Result {
    Bridge::current()?.engine().on_trim_memory(TrimLevel::from_android(level));
    Ok(())
}

fn clear_memory(_: &mut Env<'_>, _: JClass<'_>) -> Result {
    Bridge::current()?.engine().clear_memory();
    Ok(())
}

fn clear_disk_cache(_: &mut Env<'_>, _: JClass<'_>) -> Result {
    drop(Bridge::current()?.engine().clear_disk_cache());
    Ok(())
}

fn set_network(
    _: &mut Env<'_>,
    _: JClass<'_>,
    handle: i64,
    is_validated: bool,
    is_blocked: bool,
    is_news: bool,
) -> Result {
    Bridge::current()?.set_network(Network { handle, is_validated, is_blocked }, is_news);
    Ok(())
}

fn set_network_cost(_: &mut Env<'_>, _: JClass<'_>, is_metered: bool, saves_data: bool) -> Result {
    Bridge::current()?.set_network_cost(is_metered, saves_data);
    Ok(())
}

fn open_host(_: &mut Env<'_>, _: JClass<'_>, host: i64, parent: i64) -> Result {
    let bridge = Bridge::current()?;
    bridge.hosts.open(host, parent);
    // A recursive pause reaches only the managers that exist.
    bridge.manager(host);
    Ok(())
}

fn tell_host(env: &mut Env<'_>, _: JClass<'_>, host: i64, event: JString<'_>) -> Result {
    let bridge = Bridge::current()?;
    match event.try_to_string(env)?.as_str() {
        "start" => bridge.hosts.get(host).start(),
        "stop" => bridge.hosts.get(host).stop(),
        "destroy" => {
            bridge.hosts.destroy(host);
            bridge.sweep_later();
        }
        "pause" => bridge.manager(host).pause(),
        "pause-all" => bridge.manager(host).pause_all(),
        "resume" => bridge.manager(host).resume(),
        "pause-recursive" => bridge.manager(host).pause_recursive(),
        "pause-all-recursive" => bridge.manager(host).pause_all_recursive(),
        "resume-recursive" => bridge.manager(host).resume_recursive(),
        other => return Err(mismatch(other).into()),
    }
    Ok(())
}

fn is_paused(_: &mut Env<'_>, _: JClass<'_>, host: i64) -> Result<bool> {
    Ok(Bridge::current()?.manager(host).is_paused())
}

fn bind(
    env: &mut Env<'_>,
    _: JClass<'_>,
    host: i64,
    receiver: i64,
    words: JObjectArray<'_, JString<'_>>,
    blobs: JObjectArray<'_, JByteArray<'_>>,
    layout: JIntArray<'_>,
) -> Result<bool> {
    let mut words = Words::from_java(env, &words, &blobs)?;
    let layout = read_layout(env, &layout)?;
    let bridge = Bridge::current()?;
    let manager = bridge.manager(host);
    let receiver = bridge.receivers.get_or_add(receiver);
    let (request, traits) = request::read_bound(&mut words, &manager, &receiver, layout)?;
    let has_grown = receiver.bind(request, traits, layout, bridge.hosts.get(host));
    if receiver.is_over() {
        bridge.sweep_later();
    }
    Ok(has_grown)
}

fn preload(
    env: &mut Env<'_>,
    _: JClass<'_>,
    host: i64,
    words: JObjectArray<'_, JString<'_>>,
    blobs: JObjectArray<'_, JByteArray<'_>>,
) -> Result {
    let mut words = Words::from_java(env, &words, &blobs)?;
    request::read_unbound(&mut words, &Bridge::current()?.manager(host))?.preload();
    Ok(())
}

fn clear(_: &mut Env<'_>, _: JClass<'_>, receiver: i64) -> Result {
    let bridge = Bridge::current()?;
    bridge.receivers.get(receiver).iter().for_each(|receiver| receiver.clear());
    bridge.sweep_later();
    Ok(())
}

fn set_layout(
    env: &mut Env<'_>,
    _: JClass<'_>,
    receiver: i64,
    layout: JIntArray<'_>,
    is_settled: bool,
) -> Result<bool> {
    let both = Bridge::current()?.receivers.get(receiver).zip(read_layout(env, &layout)?);
    Ok(both.is_some_and(|(receiver, layout)| receiver.set_layout(layout, is_settled)))
}

fn set_playing(_: &mut Env<'_>, _: JClass<'_>, receiver: i64, is_playing: bool) -> Result {
    Bridge::current()?.receivers.get(receiver).iter().for_each(|own| own.set_playing(is_playing));
    Ok(())
}

fn is_playing(_: &mut Env<'_>, _: JClass<'_>, receiver: i64) -> Result<bool> {
    Ok(Bridge::current()?.receivers.get(receiver).is_some_and(|own| own.is_playing()))
}

fn set_attached(_: &mut Env<'_>, _: JClass<'_>, receiver: i64, is_attached: bool) -> Result {
    Bridge::current()?.receivers.get(receiver).iter().for_each(|own| own.set_attached(is_attached));
    Ok(())
}

fn set_shown(_: &mut Env<'_>, _: JClass<'_>, receiver: i64, is_shown: bool) -> Result {
    Bridge::current()?.receivers.get(receiver).iter().for_each(|own| own.set_shown(is_shown));
    Ok(())
}

fn blend(
    env: &mut Env<'_>,
    _: JClass<'_>,
    receiver: i64,
    elapsed_ms: i64,
    into: JFloatArray<'_>,
) -> Result<bool> {
    let elapsed = std::time::Duration::from_millis(elapsed_ms.unsigned_abs());
    let receiver = Bridge::current()?.receivers.get(receiver);
    let Some(blend) = receiver.and_then(|receiver| receiver.blend(elapsed)) else {
        return Ok(false);
    };
    let (right, down) = blend.new_offset;
    into.set_region(env, 0, &[blend.old_opacity, blend.new_opacity, blend.new_scale, right, down])?;
    Ok(true)
}

/// Only a view has one.
fn read_layout(env: &Env<'_>, layout: &JIntArray<'_>) -> Result<Option<Layout>> {
    if layout.is_null() {
        return Ok(None);
    }
    let mut facts = [0; _];
    layout.get_region(env, 0, &mut facts)?;
    Ok(Some(Layout::new(facts)))
}
