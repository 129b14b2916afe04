//! A host that follows a window.

use std::sync::{Arc, Weak};

use alight_lifecycle::Host;
use winit::event::WindowEvent;
use winit::window::Window;

/// Runs a [`Host`] while a window can be seen. Call each method from the one of the same name in
/// your `ApplicationHandler`.
///
/// The host stops while the window is minimised, occluded or suspended; focus does not count. It is
/// destroyed when the window or this value is dropped. `CloseRequested` alone does nothing, because
/// the application may refuse it.
#[derive(Debug)]
pub struct WindowHost {
    window: Weak<Window>,
    host: Host,
    is_minimised: bool,
    has_no_area: bool,
    is_occluded: bool,
    is_suspended: bool,
}

impl WindowHost {
    /// Follows `window`, without keeping it open.
    pub fn new(window: &Arc<Window>) -> Self {
        Self {
            window: Arc::downgrade(window),
            host: Host::new(),
            is_minimised: false,
            has_no_area: false,
            is_occluded: false,
            is_suspended: false,
        }
    }

    /// The host to load with, and to make children of.
    pub fn host(&self) -> &Host {
        &self.host
    }

    /// Takes an event of this window.
    pub fn window_event(&mut self, event: &WindowEvent) {
        match *event {
            WindowEvent::Occluded(is_occluded) => self.is_occluded = is_occluded,
            // This is how Windows tells of minimising.
            WindowEvent::Resized(size) => self.has_no_area = size.width == 0 || size.height == 0,
            WindowEvent::Destroyed => return self.host.destroy(),
            _ => return,
        }
        self.update();
    }

    /// Asks the window whether it is minimised, for which X11 sends no event.
    pub fn about_to_wait(&mut self) {
        let Some(window) = self.window.upgrade() else { return self.host.destroy() };
        // macOS reports it as occlusion.
        let is_minimised = !cfg!(target_os = "macos") && window.is_minimized() == Some(true);
        if std::mem::replace(&mut self.is_minimised, is_minimised) != is_minimised {
            self.update();
        }
    }

    /// The application was suspended.
    pub fn suspended(&mut self) {
        self.is_suspended = true;
        self.update();
    }

    /// The application was resumed.
    pub fn resumed(&mut self) {
        self.is_suspended = false;
        self.update();
    }

    fn update(&self) {
        match self.is_minimised || self.has_no_area || self.is_occluded || self.is_suspended {
            true => self.host.stop(),
            false => self.host.start(),
        }
    }
}

/// Clones of the host may outlive this, and nothing would stop them any more.
impl Drop for WindowHost {
    fn drop(&mut self) {
        self.host.destroy();
    }
}
