//! The native methods for loads that have no receiver.

use jni::objects::{JClass, JObjectArray, JString};
use jni::{Env, NativeMethod, native_method};

use super::Result;
use crate::bridge::Bridge;
use crate::request::{self, Words};
use crate::submission;

pub(super) const METHODS: &[NativeMethod] = &[
    native_method! { static fn preload(host: jlong, words: JString[], operands: JObject[]) },
    native_method! {
        static fn submit(host: jlong, id: jlong, words: JString[], operands: JObject[], wants_bytes: jboolean)
    },
    native_method! { static fn cancel(submission: jlong) },
    native_method! { static fn invalidate(words: JString[], operands: JObject[]) },
    native_method! { static fn invalidate_cache_key(key: JString) },
];

fn preload(
    env: &mut Env<'_>,
    _: JClass<'_>,
    host: i64,
    words: JObjectArray<'_, JString<'_>>,
    operands: JObjectArray<'_>,
) -> Result {
    let mut words = Words::from_java(env, &words, &operands)?;
    request::read_unbound(&mut words, &Bridge::current()?.manager(host), 0)?.preload();
    Ok(())
}

fn submit(
    env: &mut Env<'_>,
    _: JClass<'_>,
    host: i64,
    id: i64,
    words: JObjectArray<'_, JString<'_>>,
    operands: JObjectArray<'_>,
    wants_bytes: bool,
) -> Result {
    let mut words = Words::from_java(env, &words, &operands)?;
    let request = request::read_unbound(&mut words, &Bridge::current()?.manager(host), id)?;
    submission::submit(id, request, wants_bytes);
    Ok(())
}

fn cancel(_: &mut Env<'_>, _: JClass<'_>, id: i64) -> Result {
    submission::cancel(id);
    Ok(())
}

fn invalidate(
    env: &mut Env<'_>,
    _: JClass<'_>,
    words: JObjectArray<'_, JString<'_>>,
    operands: JObjectArray<'_>,
) -> Result {
    let (source, _model) = request::read_source(&mut Words::from_java(env, &words, &operands)?)?;
    drop(Bridge::current()?.engine().invalidate(source));
    Ok(())
}

fn invalidate_cache_key(env: &mut Env<'_>, _: JClass<'_>, key: JString<'_>) -> Result {
    drop(Bridge::current()?.engine().invalidate_cache_key(&key.try_to_string(env)?));
    Ok(())
}
