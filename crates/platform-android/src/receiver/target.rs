//! One receiver, and what Java tells it.

use std::sync::Arc;
use std::time::Duration;

use alight_core::{Binding, Blend, Request, TargetSize, Transition, Visibility};
use alight_lifecycle::Host;
use parking_lot::Mutex;

use super::delivery::Pictures;
use super::layout::Layout;
use super::playback::Playback;
use super::view_traits::ViewTraits;

/// The engine's target for one view or Java `Target`, from its first request until a sweep finds
/// it cleared.
pub(crate) struct Receiver {
    pub(crate) id: i64,
    pub(super) binding: Binding,
    pub(super) state: Mutex<State>,
    pub(super) pictures: Pictures,
}

/// What Java has said of the receiver, and the transition that it is drawing.
#[derive(Default)]
pub(super) struct State {
    /// The request and its host, until it is cleared.
    bound: Option<(Request, Host)>,
    pub(super) traits: ViewTraits,
    pub(super) transition: Option<Arc<dyn Transition>>,
    pub(super) playback: Playback,
    is_detached: bool,
    is_hidden: bool,
}

impl Receiver {
    pub(super) fn new(id: i64) -> Self {
        Self { id, binding: Binding::new(), state: Mutex::default(), pictures: Pictures::default() }
    }

    /// Returns whether the view has outgrown its picture, as [`set_layout`](Self::set_layout) does.
    pub(crate) fn bind(
        self: &Arc<Self>,
        request: Request,
        traits: ViewTraits,
        layout: Option<Layout>,
        host: Host,
    ) -> bool {
        let size = layout.map_or(TargetSize::Original, |layout| layout.size(traits.crops));
        let (earlier, earlier_traits) = {
            let state = &mut *self.state.lock();
            // A list binds its rows before it attaches them.
            state.is_detached = false;
            let earlier = state.bound.replace((request.clone(), host));
            (earlier, std::mem::replace(&mut state.traits, traits.clone()))
        };
        let is_repeat = earlier_traits == traits
            && earlier.is_some_and(|(earlier, _)| earlier.is_equivalent(&request));
        if !is_repeat {
            let state = &mut *self.state.lock();
            state.playback = Playback::Playing;
            state.is_hidden = false;
        }
        // A request that is repeated goes on, so for it another size is a resize.
        if !is_repeat && size != self.binding.size() {
            // The earlier request would load for the new size, and tell the new listeners.
            self.binding.clear();
            self.binding.set_size(size);
        }
        request.into_target(self);
        self.update_visibility();
        is_repeat && layout.is_some_and(|layout| self.set_layout(layout, false))
    }

    pub(crate) fn clear(&self) {
        let _earlier = {
            let state = &mut *self.state.lock();
            state.playback = Playback::Playing;
            state.bound.take()
        };
        self.binding.clear();
    }

    pub(crate) fn is_over(&self) -> bool {
        self.state.lock().bound.as_ref().is_none_or(|(_, host)| host.is_destroyed())
    }

    /// The first size counts at once, and a smaller one never: the picture serves it. A larger one
    /// counts once it `is_settled`. Returns `true` if Java is to say when that is.
    pub(crate) fn set_layout(&self, layout: Layout, is_settled: bool) -> bool {
        let crops = self.state.lock().traits.crops;
        let before = self.binding.size();
        let after = layout.size_after(before, crops);
        if let TargetSize::Pixels(old) = before {
            let has_grown = matches!(
                after,
                TargetSize::Pixels(new) if new.width > old.width || new.height > old.height
            );
            if !(has_grown && is_settled) {
                return has_grown;
            }
        }
        self.binding.set_size(after);
        false
    }

    pub(crate) fn set_attached(&self, is_attached: bool) {
        self.state.lock().is_detached = !is_attached;
        self.update_visibility();
    }

    pub(crate) fn set_shown(&self, is_shown: bool) {
        self.state.lock().is_hidden = !is_shown;
        self.update_visibility();
    }

    /// Starts or stops an animation. One that has ended starts from its first frame.
    pub(crate) fn set_playing(&self, is_playing: bool) {
        let before = {
            let playback = &mut self.state.lock().playback;
            std::mem::replace(playback, playback.after_start_or_stop(is_playing))
        };
        if is_playing && before == Playback::Ended {
            // The engine plays a picture from its start when its target comes back.
            self.binding.set_visibility(Visibility::Detached);
        }
        self.update_visibility();
    }

    pub(crate) fn is_playing(&self) -> bool {
        let state = self.state.lock();
        let is_started = state.bound.as_ref().is_some_and(|(_, host)| host.is_started());
        is_started && state.playback.is_running() && !state.is_detached && !state.is_hidden
    }

    /// What to draw when the transition has run for `elapsed`, or `None` once it is over.
    pub(crate) fn blend(&self, elapsed: Duration) -> Option<Blend> {
        let transition = self.state.lock().transition.clone()?;
        let duration = transition.duration();
        (elapsed < duration).then(|| transition.blend(elapsed.div_duration_f32(duration)))
    }

    pub(super) fn update_visibility(&self) {
        let visibility = match &*self.state.lock() {
            State { is_detached: true, traits, .. } if traits.clears_on_detach => {
                Visibility::Detached
            }
            State { playback: Playback::Stopped, .. } => Visibility::Hidden,
            State { is_detached: false, is_hidden: false, .. } => Visibility::Visible,
            _ => Visibility::Hidden,
        };
        self.binding.set_visibility(visibility);
    }
}
