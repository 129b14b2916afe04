//! The two ways in: Java loads the library, or Rust brings an activity.
#![allow(unsafe_code, reason = "the virtual machine and its objects arrive as raw pointers")]

use std::ffi::c_void;

use alight_core::{Error, ErrorKind};
use alight_lifecycle::Host;
use jni::objects::{JClassLoader, JObject};
use jni::refs::LoaderContext;
use jni::sys::{JNI_ERR, JNI_VERSION_1_6};
use jni::{Env, JavaVM, jni_sig, jni_str};

use crate::bridge::Bridge;
use crate::environment::BuildLoader;
use crate::java::{Callbacks, CallbacksAPI, Context, ContextAPI};
use crate::{logcat, natives};

/// Connects the Java classes to this library. Return its result from `JNI_OnLoad`.
///
/// # Safety
/// `vm` is null or the process's `JavaVM*`.
pub unsafe fn on_load(vm: *mut c_void, build: BuildLoader) -> i32 {
    // SAFETY: the caller vouches for the pointer.
    let connected = unsafe { virtual_machine(vm) }.and_then(|vm| {
        vm.attach_current_thread(|env| connect(env, &LoaderContext::None, build)).map_err(unreached)
    });
    match connected {
        Ok(()) => JNI_VERSION_1_6,
        Err(error) => {
            // Android drops an exception thrown from here, and reports only the result.
            logcat::error(error.message());
            JNI_ERR
        }
    }
}

/// A new host that starts, stops and ends with the activity behind `context`. With any other
/// context it never stops. It may be called on any thread, with or without [`on_load`].
///
/// # Errors
/// If a pointer is null or no `Context`, the Java classes are not in the app, or `build` fails.
///
/// # Safety
/// `vm` is null or the process's `JavaVM*`. `context` is null or a reference that is valid on this
/// thread until the call returns.
pub unsafe fn attach(
    vm: *mut c_void,
    context: *mut c_void,
    build: BuildLoader,
) -> Result<Host, Error> {
    // SAFETY: the caller vouches for the pointer.
    let vm = unsafe { virtual_machine(vm) }?;
    if context.is_null() {
        return Err(Error::new(ErrorKind::InvalidInput, "the Android context is null"));
    }
    let raw = context.cast();
    let id = vm.attach_current_thread(|env| {
        // SAFETY: the caller keeps the reference valid, and a borrowed one is not deleted.
        let object = unsafe { env.as_cast_raw::<JObject>(&raw) }?;
        // A native thread finds only the system's classes by itself.
        let signature = jni_sig!(() -> JClassLoader);
        let Ok(loader) = env.call_method(&*object, jni_str!("getClassLoader"), signature, &[])
        else {
            env.exception_clear();
            return Err(jni::errors::Error::WrongObjectType);
        };
        let loader = env.cast_local::<JClassLoader>(loader.l()?)?;
        connect(env, &LoaderContext::Loader(&loader), build)?;
        let context = env.new_cast_local_ref::<Context>(&*object)?;
        Callbacks::host_of(env, &context)
    });
    let id = id.map_err(unreached)?;
    Ok(Bridge::current()?.hosts.get(id).child())
}

/// # Safety
/// `vm` is null or the process's `JavaVM*`.
unsafe fn virtual_machine(vm: *mut c_void) -> Result<JavaVM, Error> {
    if vm.is_null() {
        return Err(Error::new(ErrorKind::InvalidInput, "the JavaVM pointer is null"));
    }
    // SAFETY: it is not null, so by the caller's word it is the virtual machine.
    Ok(unsafe { JavaVM::from_raw(vm.cast()) })
}

fn connect(
    env: &mut Env<'_>,
    classes: &LoaderContext<'_, '_>,
    build: BuildLoader,
) -> jni::errors::Result<()> {
    Bridge::build_with(build);
    ContextAPI::get(env, classes)?;
    CallbacksAPI::get(env, classes)?;
    natives::register(env, classes)
}

fn unreached(cause: jni::errors::Error) -> Error {
    use jni::errors::Error::{CaughtJavaException, WrongObjectType};
    match cause {
        WrongObjectType => Error::new(ErrorKind::InvalidInput, "this is not an Android context"),
        CaughtJavaException { name, msg, .. } => {
            Error::new(ErrorKind::Other, format!("Java threw {name}: {msg}"))
        }
        other => Error::new(
            ErrorKind::Unsupported,
            format!(
                "alight's Java classes cannot be used ({other}); add them and their keep rules to the app"
            ),
        ),
    }
}
