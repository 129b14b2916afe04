//! egui's real context, without a window, against a server on loopback.

mod failures;
mod scrolling;
mod sizes;
mod sources;
mod stage;
mod widget;
mod windows;
