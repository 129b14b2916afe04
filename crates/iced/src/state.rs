//! The load of one widget, which iced keeps from one view to the next.
//!
//! | A picture that is | Has |
//! |---|---|
//! | visible | a load, and plays |
//! | near | a load of low priority, and stands still |
//! | far, or gone from the view | nothing |

use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use alight::{Priority, Request, Size, Slot, SlotStatus, Visibility};
use iced_core::Rectangle;

use crate::follower;
use crate::layer::Layer;

/// A window that is being resized has a new size in each frame. One is loaded once it has stood this long.
const SETTLING_TIME: Duration = Duration::from_millis(150);
/// Without the follower, how often a widget looks for news while it expects some, and otherwise.
const BUSY_POLL: Duration = Duration::from_millis(20);
const IDLE_POLL: Duration = Duration::from_secs(1);

/// How near a widget is to being seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Proximity {
    Visible,
    /// Within half a viewport.
    Near,
    Far,
}

impl Proximity {
    pub(crate) fn of(bounds: Rectangle, viewport: &Rectangle) -> Self {
        let surroundings = viewport.expand([viewport.height / 2.0, viewport.width / 2.0]);
        match (viewport.intersects(&bounds), surroundings.intersects(&bounds)) {
            (true, _) => Self::Visible,
            (false, true) => Self::Near,
            (false, false) => Self::Far,
        }
    }
}

/// What a widget keeps in iced's tree.
#[derive(Default)]
pub(crate) struct PictureState {
    load: Option<Load>,
    /// What to draw, from the bottom up, as of the last frame.
    pub(crate) layers: Vec<Layer>,
}

/// A request that is bound to a slot.
struct Load {
    request: Request,
    slot: Arc<Slot>,
    size: Size,
    proximity: Proximity,
    /// Another size that the widget has had since this moment.
    resize: Option<(Size, Instant)>,
    /// Whether it has been seen to move. Frames after the first do not say that they are frames.
    is_animated: bool,
}

impl PictureState {
    /// Called for each new view. iced gives a row's state to whatever takes the row's position.
    pub(crate) fn keep_only(&mut self, request: &Request) {
        if self.load.as_ref().is_some_and(|load| !load.request.is_equivalent(request)) {
            self.release();
        }
    }

    fn release(&mut self) {
        self.load = None;
        self.layers.clear();
    }

    pub(crate) fn has_failed(&self) -> bool {
        self.load.as_ref().is_some_and(|load| matches!(load.slot.status(), SlotStatus::Failed(_)))
    }

    /// Called before each frame. Gives the time by which another is needed.
    pub(crate) fn prepare_frame(
        &mut self,
        request: &Request,
        size: Size,
        proximity: Proximity,
        now: Instant,
    ) -> Option<Instant> {
        if proximity == Proximity::Far || size.is_empty() {
            self.release();
            return None;
        }
        let load = self.load.get_or_insert_with(|| Load::begin(request.clone(), size, proximity));
        load.move_to(proximity);
        let settles_at = load.follow_size(size, now);

        let layers = load.slot.layers(now);
        load.is_animated |= layers.new.as_ref().is_some_and(|image| image.animation().is_some());
        self.layers = Layer::stack(&layers, load.size, &self.layers);
        let next_frame = match proximity {
            Proximity::Visible if layers.in_transition => Some(now),
            Proximity::Visible if !follower::is_running() => Some(now + load.poll_interval()),
            _ => None,
        };
        next_frame.into_iter().chain(settles_at).min()
    }
}

/// The widget may have gone with its window.
impl Drop for PictureState {
    fn drop(&mut self) {
        if self.load.is_some() {
            follower::request_check();
        }
    }
}

impl Load {
    fn begin(request: Request, size: Size, proximity: Proximity) -> Self {
        let slot = Arc::new(Slot::with_size(size));
        let load = Self { request, slot, size, proximity, resize: None, is_animated: false };
        load.set_visibility();
        load.bind();
        // Only now, since a picture from memory is drawn in this frame anyway.
        let slot = Arc::downgrade(&load.slot);
        load.slot.on_change(move || slot_changed(&slot));
        load
    }

    fn move_to(&mut self, proximity: Proximity) {
        if std::mem::replace(&mut self.proximity, proximity) != proximity {
            self.set_visibility();
            if self.is_loading() {
                self.bind();
            }
        }
    }

    /// Binding an equivalent request again keeps its load and changes its priority.
    fn bind(&self) {
        let request = self.request.clone();
        match self.proximity {
            Proximity::Visible => request.into_target(&*self.slot),
            _ => request.priority(Priority::Low).into_target(&*self.slot),
        }
    }

    fn set_visibility(&self) {
        self.slot.binding().set_visibility(match self.proximity {
            Proximity::Visible => Visibility::Visible,
            _ => Visibility::Hidden,
        });
    }

    /// Gives the time at which a new size will have settled. The old picture stays meanwhile.
    fn follow_size(&mut self, size: Size, now: Instant) -> Option<Instant> {
        let earlier = self.resize.take().filter(|&(pending, _)| pending == size);
        if size == self.size {
            return None;
        }
        let (_, since) = earlier.unwrap_or((size, now));
        if now < since + SETTLING_TIME {
            self.resize = Some((size, since));
            return Some(since + SETTLING_TIME);
        }
        self.size = size;
        self.slot.binding().set_size(size);
        None
    }

    fn is_loading(&self) -> bool {
        matches!(self.slot.status(), SlotStatus::Loading | SlotStatus::Paused)
    }

    /// A finished load can still change: by a retry, a new size or a newer version.
    fn poll_interval(&self) -> Duration {
        let is_busy = self.is_animated || matches!(self.slot.status(), SlotStatus::Loading);
        if is_busy { BUSY_POLL } else { IDLE_POLL }
    }
}

/// Progress alone is not worth a frame, unless there is a preview or a thumbnail that may be new.
fn slot_changed(slot: &Weak<Slot>) {
    let Some(slot) = slot.upgrade() else { return };
    let shows_detail = slot.image().is_some_and(|image| image.size().area() > 1);
    if slot.progress().is_none() || shows_detail {
        follower::request_redraw();
    }
    follower::note_activity();
}
