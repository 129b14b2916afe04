use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Instant;

use alight::desktop::winit_030::{Delivery, EventLoopDispatcher, WindowHost};
use alight::{Alight, Slot, SlotStatus};
use alight_test_server::PATIENCE;
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::platform::pump_events::EventLoopExtPumpEvents;
use winit::platform::x11::EventLoopBuilderExtX11;
use winit::window::{Window, WindowId};

use crate::system::{red_jpeg, run};

#[derive(Default)]
struct App {
    window: Option<Arc<Window>>,
    follower: Option<WindowHost>,
    /// Holds the focus. A window manager hands back a focus that no window has.
    neighbour: Option<Window>,
    last_focused: Option<WindowId>,
}

impl ApplicationHandler<Delivery> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let open = || event_loop.create_window(Window::default_attributes()).unwrap();
        self.neighbour = Some(open());
        self.follower = Some(WindowHost::new(self.window.insert(Arc::new(open()))));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        if id != self.neighbour.as_ref().unwrap().id() {
            self.follower.as_mut().unwrap().window_event(&event);
        }
        if event == WindowEvent::Focused(true) {
            self.last_focused = Some(id);
        }
    }

    fn about_to_wait(&mut self, _: &ActiveEventLoop) {
        self.follower.as_mut().unwrap().about_to_wait();
    }

    fn user_event(&mut self, _: &ActiveEventLoop, delivery: Delivery) {
        delivery.run();
    }
}

impl App {
    /// The loop sleeps until something wakes it, so a missing wake-up runs out of patience.
    #[track_caller]
    fn until(&mut self, event_loop: &mut EventLoop<Delivery>, done: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !done(self) {
            event_loop.pump_app_events(Some(PATIENCE), self);
            assert!(began.elapsed() < PATIENCE, "waited in vain");
        }
    }
}

/// One test, because a process can have only one event loop.
#[test]
#[ignore = "needs a display with a window manager"]
fn a_window_is_a_host_and_its_loop_a_dispatcher() {
    let mut events =
        EventLoop::<Delivery>::with_user_event().with_any_thread(true).build().unwrap();
    let dispatcher = Arc::new(EventLoopDispatcher::new(&events));
    let (alight, mut app) =
        (Alight::builder().dispatcher(dispatcher).build().unwrap(), App::default());
    app.until(&mut events, |app| app.last_focused.is_some());
    let host = app.follower.as_ref().unwrap().host().clone();
    let ids = [app.window.as_ref().unwrap().id(), app.neighbour.as_ref().unwrap().id()];
    let window = u64::from(ids[0]);

    for id in ids {
        run(&format!("timeout 30 xdotool windowactivate --sync {}", u64::from(id)));
        app.until(&mut events, |app| app.last_focused == Some(id));
    }
    assert!(host.is_started(), "losing focus stopped it");

    run(&format!("xdotool windowminimize {window}"));
    app.until(&mut events, |_| !host.is_started());
    let (slot, (sender, threads)) = (Slot::new(), mpsc::channel());
    slot.on_change(move || _ = sender.send(thread::current().id()));
    alight.with(&host).load(red_jpeg()).into_target(&slot);
    assert!(matches!(slot.status(), SlotStatus::Paused));
    run(&format!("xdotool windowactivate {window}"));
    app.until(&mut events, |_| matches!(slot.status(), SlotStatus::Ready));
    assert!(threads.try_iter().all(|thread| thread == thread::current().id()));

    // What other systems send. Each reason must end before the host starts.
    let follower = app.follower.as_mut().unwrap();
    let resized = |side| WindowEvent::Resized(PhysicalSize::new(side, side));
    for (hide, show) in
        [(WindowEvent::Occluded(true), WindowEvent::Occluded(false)), (resized(0), resized(9))]
    {
        follower.window_event(&hide);
        assert!(!host.is_started());
        follower.suspended();
        follower.window_event(&show);
        assert!(!host.is_started());
        follower.resumed();
        follower.window_event(&WindowEvent::CloseRequested);
        assert!(host.is_started());
    }

    app.window = None;
    app.until(&mut events, |_| host.is_destroyed());
    assert!(matches!(slot.status(), SlotStatus::Empty));
}
