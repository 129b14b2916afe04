//! Passes the end of one part of a request to its Java listeners.

use std::sync::Weak;

use alight_core::{Error, Image, RequestListener, Source};

use super::target::Receiver;
use crate::java::{self, Callbacks};

pub(crate) struct Listener {
    receiver: Weak<Receiver>,
    part: i32,
}

impl Listener {
    pub(crate) fn new(receiver: Weak<Receiver>, part: u8) -> Self {
        Self { receiver, part: part.into() }
    }
}

impl RequestListener for Listener {
    fn on_ready(&self, source: &Source, image: &Image, is_first: bool) -> bool {
        let Some(receiver) = self.receiver.upgrade() else { return false };
        if let Err(error) = receiver.prepare(image) {
            return self.on_failed(source, &error, is_first);
        }
        java::call(|env| {
            let origin = env.new_string(format!("{:?}", image.origin()))?;
            Callbacks::tell_ready(env, receiver.id, self.part, &origin, is_first)
        })
    }

    fn on_failed(&self, _: &Source, error: &Error, is_first: bool) -> bool {
        let Some(receiver) = self.receiver.upgrade() else { return false };
        let (status, is_temporary) = (error.status().unwrap_or(0).into(), error.is_temporary());
        java::call(|env| {
            let kind = env.new_string(format!("{:?}", error.kind()))?;
            let message = env.new_string(error.to_string())?;
            Callbacks::tell_failed(
                env,
                receiver.id,
                self.part,
                &kind,
                &message,
                status,
                is_temporary,
                is_first,
            )
        })
    }
}
