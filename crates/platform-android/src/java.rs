//! The calls from Rust to Java.
#![allow(clippy::too_many_arguments, reason = "Java takes values one by one")]

use jni::errors::{Error, Result};
use jni::{Env, JavaVM, bind_java_type, jni_sig, jni_str};

bind_java_type! { pub(crate) Context => android.content.Context }

bind_java_type! { pub(crate) InputStream => java.io.InputStream, methods { fn close() } }

bind_java_type! {
    pub(crate) Callbacks => alight.Callbacks,
    type_map = { Context => android.content.Context, InputStream => java.io.InputStream },
    methods {
        static fn host_of(context: Context) -> jlong,
        static fn post_task(),
        static fn is_main_thread() -> jboolean,
        static fn rethrow(thrown: JThrowable),
        static fn watch_network() -> jboolean,
        static fn version(name: JString, is_uri: jboolean) -> JString,
        static fn open(name: JString, is_uri: jboolean) -> InputStream,
        static fn read(stream: InputStream, chunk: jbyte[]) -> jint,
        static fn make_bitmap(
            receiver: jlong, pixels: JByteBuffer, width: jint, height: jint, is_565: jboolean, twin: jlong
        ) -> jboolean,
        static fn show_bitmap(receiver: jlong, fades: jboolean),
        static fn show_frame(receiver: jlong, pixels: JByteBuffer),
        static fn show_drawable(receiver: jlong, part: jint, role: jint),
        static fn tell_ready(receiver: jlong, part: jint, origin: JString, is_first: jboolean) -> jboolean,
        static fn tell_failed(
            receiver: jlong, part: jint, kind: JString, message: JString, status: jint,
            is_temporary: jboolean, is_first: jboolean
        ) -> jboolean,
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
        tracing::error!(%error, "a call to Java failed");
        T::default()
    })
}

/// Writes to logcat, as Android keeps an app's standard error nowhere.
pub(crate) fn log_error(message: &str) -> Result<()> {
    try_call(|env| {
        let (tag, message) = (env.new_string("alight")?, env.new_string(message)?);
        let (class, signature) =
            (jni_str!("android/util/Log"), jni_sig!((JString, JString) -> jint));
        env.call_static_method(class, jni_str!("e"), signature, &[(&tag).into(), (&message).into()])
            .map(drop)
    })
}
