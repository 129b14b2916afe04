//! The egui gallery's test of a real window, for this one. `.ci/desktop` runs it.
#![cfg(target_os = "linux")]

#[path = "../gallery/tests/gallery_window.rs"]
mod gallery_window;
#[path = "../gallery/tests/system.rs"]
mod system;

const GALLERY: &str = env!("CARGO_BIN_EXE_iced-gallery");
