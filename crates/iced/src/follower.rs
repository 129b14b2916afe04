//! The task that does for the pictures what a widget cannot: it wakes iced, and asks about windows.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_channel::mpsc::{self, UnboundedSender};
use iced_runtime::{Action, Task, task, window};
use parking_lot::Mutex;

use crate::window::Window;

/// iced tells nobody that a window was minimised, so it is asked this often while pictures change.
const CHECK_INTERVAL: Duration = Duration::from_millis(200);

static FOLLOWER: Mutex<Option<Follower>> = Mutex::new(None);

/// The way to the task, and what it has to do when it next runs.
struct Follower {
    alarm: UnboundedSender<()>,
    must_redraw: bool,
    must_check: bool,
    checked_at: Instant,
}

/// A task to return once, from the application's `boot`. It never ends, and gives no message.
///
/// With it, pictures get as many pixels as the display has, a window is drawn only when a picture
/// has changed, and the loads of a minimised window pause. Without it they load at one pixel to a
/// point until iced reports a new scale, and the widgets poll.
pub fn follow_windows<Message: Send + 'static>() -> Task<Message> {
    let (alarm, rings) = mpsc::unbounded();
    let checked_at = Instant::now();
    *FOLLOWER.lock() = Some(Follower { alarm, must_redraw: false, must_check: false, checked_at });
    Task::stream(rings).then(|()| run_once())
}

/// Whether the application runs the task.
pub(crate) fn is_running() -> bool {
    FOLLOWER.lock().as_ref().is_some_and(|follower| !follower.alarm.is_closed())
}

/// Called on any thread when a picture has something new to show.
pub(crate) fn request_redraw() {
    wake(|follower| follower.must_redraw = true);
}

/// Called when a window may have opened, closed, or been minimised or restored.
pub(crate) fn request_check() {
    wake(|follower| follower.must_check = true);
}

/// Called on any thread when a download has made progress, which a minimised window's must not.
pub(crate) fn note_activity() {
    wake(|follower| follower.must_check |= follower.checked_at.elapsed() >= CHECK_INTERVAL);
}

/// Any number of calls before the task runs wake it once.
fn wake(note: impl FnOnce(&mut Follower)) {
    if let Some(follower) = &mut *FOLLOWER.lock() {
        let was_due = follower.must_redraw || follower.must_check;
        note(follower);
        if !was_due && (follower.must_redraw || follower.must_check) {
            // It fails only if the application has dropped the task.
            let _ = follower.alarm.unbounded_send(());
        }
    }
}

fn run_once<Message: Send + 'static>() -> Task<Message> {
    let (redraws, checks) = FOLLOWER.lock().as_mut().map_or((false, false), |follower| {
        if follower.must_check {
            follower.checked_at = Instant::now();
        }
        (std::mem::take(&mut follower.must_redraw), std::mem::take(&mut follower.must_check))
    });
    let redraw = redraws.then(|| task::effect(Action::Window(window::Action::RedrawAll)));
    let windows = if checks { Window::all() } else { Vec::new() };
    Task::batch(redraw.into_iter().chain(windows.into_iter().map(check)))
}

/// Brings a window's scale and host in line with what iced says of it.
fn check<Message: Send + 'static>(own: Arc<Window>) -> Task<Message> {
    let id = own.id.map_or_else(window::oldest, |id| Task::done(Some(id)));
    let ask = |id| {
        window::scale_factor(id)
            .then(move |scale| window::is_minimized(id).map(move |minimised| (scale, minimised)))
    };
    // A question about a window that is not open gets no answer.
    id.and_then(ask).collect().then(move |answers| {
        match answers[..] {
            [(scale, is_minimised)] => {
                if is_minimised == Some(true) {
                    own.host.stop()
                } else {
                    own.host.start()
                }
                if own.set_scale(scale) {
                    request_redraw();
                }
            }
            _ => own.note_missing(),
        }
        Task::none()
    })
}
