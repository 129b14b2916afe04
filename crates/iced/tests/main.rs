//! The widget, driven and drawn by iced without a window.

mod drawing;
mod scrolling;
mod stage;
