//! For winit 0.30: a window as a host, and the event loop as a dispatcher.

mod dispatcher;
mod window;

pub use dispatcher::{Delivery, EventLoopDispatcher};
pub use window::WindowHost;
