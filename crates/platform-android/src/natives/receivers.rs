//! The native methods for views and targets.

use jni::objects::{JCharArray, JClass, JFloatArray, JIntArray, JObjectArray};
use jni::{Env, NativeMethod, native_method};

use super::Result;
use crate::bridge::Bridge;
use crate::receiver::Layout;
use crate::request::{self, Words};

pub(super) const METHODS: &[NativeMethod] = &[
    native_method! {
        static fn bind(host: jlong, receiver: jlong, words: jchar[], operands: JObject[], layout: jint[]) -> jboolean
    },
    native_method! { static fn clear(receiver: jlong) },
    native_method! { static fn set_layout(receiver: jlong, layout: jint[], is_settled: jboolean) -> jboolean },
    native_method! { static fn set_playing(receiver: jlong, is_playing: jboolean) },
    native_method! { static fn is_playing(receiver: jlong) -> jboolean },
    native_method! { static fn set_attached(receiver: jlong, is_attached: jboolean) },
    native_method! { static fn set_shown(receiver: jlong, is_shown: jboolean) },
    native_method! { static fn blend(receiver: jlong, elapsed_ms: jlong, into: jfloat[]) -> jboolean },
];

fn bind(
    env: &mut Env<'_>,
    _: JClass<'_>,
    host: i64,
    receiver: i64,
    words: JCharArray<'_>,
    operands: JObjectArray<'_>,
    layout: JIntArray<'_>,
) -> Result<bool> {
    let mut words = Words::from_packed(env, &words, &operands)?;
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
