//! The system's notification of low memory.
#![allow(unsafe_code)]

use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::time::Duration;
use std::{io, thread};

use alight_core::{MemoryCallbacks, TrimLevel};
use alight_lifecycle::MemorySignal;
use windows_sys::Win32::Foundation::WAIT_OBJECT_0;
use windows_sys::Win32::System::Memory::{
    CreateMemoryResourceNotification, LowMemoryResourceNotification,
};
use windows_sys::Win32::System::Threading::{INFINITE, WaitForSingleObject};

/// The notification stays set for as long as memory is low.
const REST: Duration = Duration::from_secs(10);

pub(super) fn watch(signal: MemorySignal) -> io::Result<()> {
    // SAFETY: the call takes no pointer.
    let handle = unsafe { CreateMemoryResourceNotification(LowMemoryResourceNotification) };
    if handle.is_null() {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: the handle is open and nobody else's, and `CloseHandle` is the way to close it.
    let notification = unsafe { OwnedHandle::from_raw_handle(handle) };
    thread::Builder::new().name("alight-memory".into()).spawn(move || {
        while is_low_within(&notification, INFINITE) {
            signal.on_trim_memory(TrimLevel::RunningCritical);
            thread::sleep(REST);
            while is_low_within(&notification, 0) {
                signal.on_trim_memory(TrimLevel::Complete);
                thread::sleep(REST);
            }
        }
    })?;
    Ok(())
}

fn is_low_within(notification: &OwnedHandle, milliseconds: u32) -> bool {
    // SAFETY: the borrow keeps the handle open during the wait.
    unsafe { WaitForSingleObject(notification.as_raw_handle(), milliseconds) == WAIT_OBJECT_0 }
}
