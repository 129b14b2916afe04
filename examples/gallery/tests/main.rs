//! Tests that need a display with a window manager, or a network namespace. `.ci/desktop` runs them.
#![cfg(target_os = "linux")]

mod gallery_window;
mod network_changes;
mod system;
mod winit_window;

const GALLERY: &str = env!("CARGO_BIN_EXE_gallery");
