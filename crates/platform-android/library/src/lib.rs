//! The loader with Android's defaults, for apps that have no Rust of their own.

use std::ffi::c_void;

#[cfg(feature = "own-unwinder")]
use unwinding as _;

/// # Safety
/// Only Java calls this, with its virtual machine.
#[unsafe(no_mangle)]
unsafe extern "system" fn JNI_OnLoad(vm: *mut c_void, _: *mut c_void) -> i32 {
    // SAFETY: Java passes its virtual machine.
    unsafe { alight::android::on_load(vm, |builder| builder) }
}
