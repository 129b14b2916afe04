//! The calls from Rust to Java.
#![allow(clippy::too_many_arguments, reason = "Java takes values one by one")]

use alight_core::Origin;
use jni::errors::{Error, Result};
use jni::objects::{JObject, JObjectArray, JString};
use jni::refs::Global;
use jni::{Env, JavaVM, bind_java_type};

use crate::logcat;

/// A Java object that Rust keeps alive, and only ever passes back to [`Callbacks`].
pub(crate) type Object = Global<JObject<'static>>;

bind_java_type! { pub(crate) Context => android.content.Context }

bind_java_type! {
    pub(crate) Callbacks => alight.Callbacks,
    type_map = { Context => android.content.Context },
    methods {
        static fn host_of(context: Context) -> jlong,
        static fn post_task(),
        static fn is_main_thread() -> jboolean,
        static fn rethrow(thrown: JThrowable),
        static fn watch_network() -> jboolean,
        static fn close(closeable: JObject),

        static fn version(name: JString) -> JString,
        static fn open(name: JString) -> JObject,
        static fn stream_version(stream: JObject) -> JString,
        static fn is_drawable(stream: JObject) -> jboolean,
        static fn read(stream: JObject, chunk: jbyte[]) -> jint,

        static fn new_call(url: JString, headers: JString[]) -> JObject,
        static fn execute_call(call: JObject) -> JString[],
        static fn read_call(call: JObject) -> jbyte[],
        static fn cancel_call(call: JObject),

        static fn open_picture(kind: JString, name: JString, bytes: JByteBuffer) -> JObject,
        static fn draw_picture(picture: JObject, width: jint, height: jint, micros: jlong) -> JObject,
        static fn size_of(picture_or_bitmap: JObject) -> jint[],

        static fn make_bitmap(
            pixels: JByteBuffer, width: jint, height: jint, is_565: jboolean, is_opaque: jboolean
        ) -> JObject,
        static fn prepare_bitmap(bitmap: JObject, allows_hardware: jboolean, live_count: jint) -> JObject,
        static fn read_bitmap(bitmap: JObject, into: JByteBuffer, is_565: jboolean),
        static fn recycle_bitmap(bitmap: JObject),

        static fn open_model(model: JObject) -> JObject,
        static fn provide_headers(provider: JObject) -> JString[],
        static fn transform(transformation: JObject, bitmap: JObject, width: jint, height: jint) -> JObject,

        static fn complete(submission: jlong, result: JObject, origin: jint),
        static fn tell_progress(listener: jlong, part: jint, received: jlong, total: jlong),
        static fn show_bitmap(
            receiver: jlong, event: jint, bitmap: JObject, is_animated: jboolean, fades: jboolean
        ),
        static fn show_frame(receiver: jlong, bitmap: JObject),
        static fn show_drawable(receiver: jlong, event: jint, part: jint, role: jint),
        static fn tell_animation_end(receiver: jlong),
        static fn tell_ready(
            receiver: jlong, part: jint, bitmap: JObject, is_animated: jboolean, origin: jint,
            is_first: jboolean
        ) -> jboolean,
        static fn tell_failed(receiver: jlong, part: jint, error: JObject, is_first: jboolean) -> jboolean,
        static fn new_exception(kind: JString, message: JString, status: jint, is_temporary: jboolean) -> JObject,
        static fn release(receiver: jlong),
    },
}

/// Calls Java from any thread. An exception comes back as an error, and is no longer pending.
pub(crate) fn try_call<T>(work: impl FnOnce(&mut Env<'_>) -> Result<T>) -> Result<T> {
    JavaVM::singleton()?.attach_current_thread(work)
}

/// As [`try_call`], where nobody can handle a failure. An exception, such as a listener's, is thrown
/// again on the main looper, so that the app hears of it as of any other bug.
pub(crate) fn call<T: Default>(work: impl FnOnce(&mut Env<'_>) -> Result<T>) -> T {
    let rethrown = try_call(work).or_else(|error| match error {
        Error::CaughtJavaException { exception, .. } => {
            try_call(|env| Callbacks::rethrow(env, &exception)).map(|()| T::default())
        }
        other => Err(other),
    });
    rethrown.unwrap_or_else(|error| {
        logcat::error(&format!("a call to Java failed: {error}"));
        T::default()
    })
}

/// A Java stream or decoder, which is closed when this is dropped.
pub(crate) struct Closeable(pub(crate) Object);

impl Drop for Closeable {
    fn drop(&mut self) {
        // It has only been read from, so a failure loses nothing.
        let _ = try_call(|env| Callbacks::close(env, &self.0));
    }
}

/// `error` as a `LoadException`.
pub(crate) fn exception<'a>(env: &mut Env<'a>, error: &alight_core::Error) -> Result<JObject<'a>> {
    let kind = env.new_string(format!("{:?}", error.kind()))?;
    let message = env.new_string(error.to_string())?;
    let status = error.status().unwrap_or(0).into();
    Callbacks::new_exception(env, &kind, &message, status, error.is_temporary())
}

/// The place of `origin` among the constants of Java's `Origin`.
pub(crate) fn origin(origin: Origin) -> i32 {
    match origin {
        Origin::Remote => 0,
        Origin::DataCache => 2,
        Origin::ResourceCache => 3,
        Origin::Memory => 4,
        _ => 1,
    }
}

/// `None` for null.
pub(crate) fn optional_text(env: &Env<'_>, text: &JString<'_>) -> Result<Option<String>> {
    (!text.is_null()).then(|| text.try_to_string(env)).transpose()
}

/// Android's table of local references is small, so each is freed as soon as it is read.
pub(crate) fn texts(
    env: &mut Env<'_>,
    array: &JObjectArray<'_, JString<'_>>,
) -> Result<Vec<String>> {
    let texts = (0..array.len(env)?).map(|index| {
        env.with_local_frame(1, |env| array.get_element(env, index)?.try_to_string(env))
    });
    texts.collect()
}
