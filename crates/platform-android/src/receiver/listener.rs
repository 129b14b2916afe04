//! Passes the end of one part of a request to its Java listeners.

use std::sync::{Arc, Weak};

use alight_core::{Error, Image, RequestListener, Source};

use super::target::Receiver;
use crate::bitmap::BitmapPixels;
use crate::java::{self, Callbacks};

/// Stands for all the Java listeners of one part. Java keeps them, under the receiver's number.
pub(crate) struct Listener {
    receiver: Weak<Receiver>,
    part: i32,
}

impl Listener {
    pub(crate) fn new(receiver: Weak<Receiver>, part: u8) -> Self {
        Self { receiver, part: part.into() }
    }

    /// `None` if it has been swept, or is only going back to an animation's first frame.
    fn receiver(&self) -> Option<Arc<Receiver>> {
        self.receiver.upgrade().filter(|receiver| !receiver.is_rewinding())
    }
}

impl RequestListener for Listener {
    fn on_ready(&self, source: &Source, image: &Image, is_first: bool) -> bool {
        let Some(receiver) = self.receiver() else { return false };
        let prepared = match receiver.pictures.prepare(image) {
            Ok(prepared) => prepared,
            Err(error) => return self.on_failed(source, &error, is_first),
        };
        let bitmap = BitmapPixels::of(&prepared).give_away();
        let moves = image.animation().is_some();
        java::call(|env| {
            let origin = java::origin(image.origin());
            Callbacks::tell_ready(env, receiver.id, self.part, bitmap, moves, origin, is_first)
        })
    }

    fn on_failed(&self, _: &Source, error: &Error, is_first: bool) -> bool {
        let Some(receiver) = self.receiver() else { return false };
        java::call(|env| {
            let error = java::exception(env, error)?;
            Callbacks::tell_failed(env, receiver.id, self.part, &error, is_first)
        })
    }
}
