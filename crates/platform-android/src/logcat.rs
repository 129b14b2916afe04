//! Writes to logcat, as Android keeps an app's standard error nowhere.

use alight_core::{Error, ErrorKind, RequestListener, Source};
use jni::strings::JNIStr;
use jni::{jni_sig, jni_str};

use crate::java;

/// Gives each failed load one line. An error's text never holds a query or a credential.
#[derive(Debug)]
pub struct FailureLog;

impl RequestListener for FailureLog {
    fn on_failed(&self, _: &Source, error: &Error, _: bool) -> bool {
        // An app passes null to show its fallback, and nothing is wrong then.
        if !matches!(error.kind(), ErrorKind::NoSource | ErrorKind::Cancelled) {
            failure(error);
        }
        false
    }
}

pub(crate) fn failure(error: &Error) {
    write(jni_str!("w"), &format!("Load failed ({:?}): {error}", error.kind()));
}

pub(crate) fn error(message: &str) {
    write(jni_str!("e"), message);
}

/// It needs none of alight's Java classes, so that it can report their absence.
fn write(level: &JNIStr, message: &str) {
    // There is nowhere left to report a failure to.
    let _ = java::try_call(|env| {
        let tag = env.new_string("alight")?;
        let line = env.new_string(message.replace(char::is_control, " "))?;
        let class = jni_str!("android/util/Log");
        let signature = jni_sig!((JString, JString) -> jint);
        env.call_static_method(class, level, signature, &[(&tag).into(), (&line).into()]).map(drop)
    });
}
