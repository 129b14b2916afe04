//! The native methods for the loader as a whole, and for hosts.

use alight_core::{Device, MemoryCallbacks, Size, TrimLevel};
use jni::objects::{JClass, JLongArray, JString};
use jni::{Env, NativeMethod, native_method};

use super::Result;
use crate::bridge::Bridge;
use crate::network::Network;
use crate::request::mismatch;
use crate::settings::JavaSettings;

pub(super) const METHODS: &[NativeMethod] = &[
    native_method! {
        static fn start(
            cache_dir: JString, width: jint, height: jint, memory_mib: jint, low_ram: jboolean,
            may_watch: jboolean, settings: jlong[]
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
];

fn start(
    env: &mut Env<'_>,
    _: JClass<'_>,
    cache_dir: JString<'_>,
    width: i32,
    height: i32,
    memory_mib: i32,
    low_ram: bool,
    may_watch: bool,
    settings: JLongArray<'_>,
) -> Result {
    let mut device = Device::default();
    device.screen = Size::new(width.unsigned_abs(), height.unsigned_abs());
    device.available_memory = u64::from(memory_mib.unsigned_abs()) << 20;
    device.low_ram = low_ram;
    let mut numbers = [0; _];
    settings.get_region(env, 0, &mut numbers)?;
    Ok(Bridge::start(
        cache_dir.try_to_string(env)?.into(),
        device,
        may_watch,
        JavaSettings::new(numbers),
    )?)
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
