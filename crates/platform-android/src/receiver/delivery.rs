//! Passes what the engine tells a receiver on to Java.

use std::sync::Arc;

use alight_core::{Binding, Error, Image, Target, Transform, Transition};
use parking_lot::Mutex;

use super::playback::Playback;
use super::role::{Role, stood_for};
use super::target::Receiver;
use crate::bitmap::BitmapPixels;
use crate::java::{self, Callbacks};
use crate::logcat;

/// The images whose bitmaps Java is showing. Holding them keeps them counted as in use.
#[derive(Default)]
pub(super) struct Pictures {
    /// The last picture as it arrived, and with its pixels in a bitmap. Both are the same image
    /// unless it was made by hand, or loaded for Rust before Java made any request.
    picture: Mutex<Option<(Image, Image)>>,
    /// The frame of an animation. Its bitmap is only lent, and is freed once all have moved on.
    frame: Mutex<Option<Image>>,
}

impl Pictures {
    /// `image` with its pixels in a bitmap: the same one for the listeners and then the target.
    pub(super) fn prepare(&self, image: &Image) -> Result<Image, Error> {
        if let Some((arrived, prepared)) = &*self.picture.lock()
            && arrived.ptr_eq(image)
        {
            return Ok(prepared.clone());
        }
        let prepared = BitmapPixels::adopt(image, false)?;
        let _earlier = self.picture.lock().replace((image.clone(), prepared.clone()));
        Ok(prepared)
    }

    /// The drawable keeps its last frame, as when it is fading out.
    fn leave_frame(&self) {
        let last = self.frame.lock().take();
        last.iter().for_each(|frame| _ = BitmapPixels::of(frame).give_away());
    }

    fn forget(&self) {
        self.leave_frame();
        let _released = self.picture.lock().take();
    }
}

impl Drop for Pictures {
    fn drop(&mut self) {
        self.leave_frame();
    }
}

/// Why a receiver is given something to show. The numbers are those of Java's `Receiver.Event`.
#[derive(Clone, Copy)]
enum Event {
    Started = 0,
    Ready = 1,
    Failed = 2,
    Cleared = 3,
}

impl Receiver {
    pub(super) fn is_rewinding(&self) -> bool {
        self.state.lock().playback.is_rewinding()
    }

    fn deliver(&self, event: Event, image: Option<Image>) {
        const NO_DRAWABLE: (i32, i32) = (-1, -1);
        if self.is_rewinding() {
            return;
        }
        let drawable = image.as_ref().and_then(stood_for);
        if let Some(image) = image.filter(|_| drawable.is_none()) {
            return self.show_bitmap(event, &image, false);
        }
        self.pictures.forget();
        let (part, role) = drawable.unwrap_or(NO_DRAWABLE);
        java::call(|env| Callbacks::show_drawable(env, self.id, event as i32, part, role));
    }

    fn show_bitmap(&self, event: Event, image: &Image, fades: bool) {
        let prepared = match self.pictures.prepare(image) {
            Ok(prepared) => prepared,
            Err(error) => {
                logcat::failure(&error);
                return self.deliver(Event::Failed, Some(Role::Error.stand_in(0)));
            }
        };
        self.pictures.leave_frame();
        let bitmap = BitmapPixels::of(&prepared).give_away();
        let moves = image.animation().is_some();
        java::call(|env| Callbacks::show_bitmap(env, self.id, event as i32, bitmap, moves, fades));
    }
}

impl Target for Receiver {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn default_transform(&self) -> Option<Transform> {
        self.state.lock().traits.transform.clone()
    }

    /// Only a preview comes this way.
    fn show(&self, image: Option<Image>) {
        self.deliver(Event::Ready, image);
    }

    fn on_started(&self, placeholder: Option<Image>) {
        self.deliver(Event::Started, placeholder);
    }

    fn on_cleared(&self, placeholder: Option<Image>) {
        self.deliver(Event::Cleared, placeholder);
    }

    fn on_ready(&self, image: Image, transition: Option<Arc<dyn Transition>>) {
        let before = {
            let playback = &mut self.state.lock().playback;
            std::mem::replace(playback, playback.after_picture())
        };
        if before.is_rewinding() {
            self.on_frame(image);
            return self.update_visibility();
        }
        let fades = transition.is_some();
        if fades {
            let _earlier = std::mem::replace(&mut self.state.lock().transition, transition);
        }
        self.show_bitmap(Event::Ready, &image, fades);
    }

    fn on_frame(&self, image: Image) {
        // Without memory for this frame, the one before stays.
        let Ok(frame) = BitmapPixels::adopt(&image, false) else { return };
        let _past = self.pictures.frame.lock().replace(frame.clone());
        java::call(|env| Callbacks::show_frame(env, self.id, BitmapPixels::of(&frame).lend()));
    }

    fn on_animation_end(&self) {
        self.state.lock().playback = Playback::Ended;
        java::call(|env| Callbacks::tell_animation_end(env, self.id));
    }

    fn on_failed(&self, _: &Error, picture: Option<Image>) {
        match self.is_rewinding() {
            true => self.state.lock().playback = Playback::Ended,
            false => self.deliver(Event::Failed, picture),
        }
    }
}
