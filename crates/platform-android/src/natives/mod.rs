//! The methods of Java's `Native`. A panic or an error in one becomes a `RuntimeException`.
#![allow(clippy::too_many_arguments, reason = "Java passes values one by one")]

mod loader;
mod loads;
mod receivers;

use jni::refs::LoaderContext;
use jni::{Env, jni_str};

use crate::fault::Fault;

type Result<T = ()> = std::result::Result<T, Fault>;

#[allow(unsafe_code, reason = "registering hands function pointers to Java")]
pub(crate) fn register(
    env: &mut Env<'_>,
    classes: &LoaderContext<'_, '_>,
) -> jni::errors::Result<()> {
    let class = classes.load_class(env, jni_str!("alight.Native"), false)?;
    [loader::METHODS, loads::METHODS, receivers::METHODS].into_iter().try_for_each(|methods| {
        // SAFETY: the macro checks each function against its signature, and Java each signature
        // against the class. Every method is static on both sides.
        unsafe { env.register_native_methods(&class, methods) }
    })
}
