//! A dispatch source for memory pressure.
#![allow(unsafe_code)]

use std::ffi::c_void;
use std::io;
use std::sync::OnceLock;

use alight_core::{MemoryCallbacks, TrimLevel};
use alight_lifecycle::MemorySignal;
use dispatch2::{
    _dispatch_source_type_memorypressure, DispatchObject, DispatchRetained, DispatchSource,
    dispatch_source_memorypressure_flags_t as Flags,
};

const WARNING: usize = Flags::DISPATCH_MEMORYPRESSURE_WARN.0 as usize;
const CRITICAL: usize = Flags::DISPATCH_MEMORYPRESSURE_CRITICAL.0 as usize;

static WATCH: OnceLock<(DispatchRetained<DispatchSource>, MemorySignal)> = OnceLock::new();

pub(super) fn watch(signal: MemorySignal) -> io::Result<()> {
    let (source, _) = WATCH.get_or_init(|| {
        let kind = (&raw const _dispatch_source_type_memorypressure).cast_mut();
        // SAFETY: the kind is the system's own constant, which it only reads. That kind takes no
        // handle and a mask of these flags, and no queue means the default one.
        (unsafe { DispatchSource::new(kind, 0, WARNING | CRITICAL, None) }, signal)
    });
    source.set_event_handler_f(report);
    source.activate();
    Ok(())
}

extern "C" fn report(_context: *mut c_void) {
    if let Some((source, signal)) = WATCH.get() {
        signal.on_trim_memory(match source.data() & CRITICAL {
            0 => TrimLevel::RunningCritical,
            _ => TrimLevel::Complete,
        });
    }
}
