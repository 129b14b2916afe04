//! A host on a loader that runs only when told.

use std::ops::Deref;
use std::sync::{Arc, Mutex};

use alight::testing::{Harness, RecordingTarget, Reply};
use alight::{
    Alight, Builder, Error, Host, Image, Request, RequestListener, RequestManager, Source,
};

use super::pictures::{number, png};

pub(crate) fn url(number: u8) -> String {
    format!("https://example.org/{number}")
}

pub(crate) struct Screen {
    harness: Harness,
    pub(crate) host: Host,
}

impl Screen {
    pub(crate) fn new() -> Self {
        Self::with(Alight::builder())
    }

    pub(crate) fn with(builder: Builder) -> Self {
        Self { harness: Harness::with_builder(builder).unwrap(), host: Host::new() }
    }

    pub(crate) fn manager(&self) -> RequestManager {
        self.alight.with(&self.host)
    }

    /// Serves picture `number`, 40x30, and describes its load.
    pub(crate) fn served(&self, number: u8) -> Request {
        self.scripted(number, Reply::bytes(png(number, 40, 30)))
    }

    /// Describes a load that gets no answer until it is released.
    pub(crate) fn held(&self, number: u8) -> Request {
        self.scripted(number, Reply::hold())
    }

    pub(crate) fn scripted(&self, number: u8, reply: Reply) -> Request {
        self.fetcher.reply(url(number), reply);
        self.manager().load(url(number))
    }

    pub(crate) fn release(&self, number: u8) {
        drop(self.served(number));
        self.settle();
    }

    /// A new target with this request, settled, and with its events so far taken.
    pub(crate) fn bind(&self, request: Request) -> Arc<RecordingTarget> {
        let target = RecordingTarget::new();
        request.into_target(&target);
        self.heard(&target);
        target
    }

    pub(crate) fn heard(&self, target: &RecordingTarget) -> Vec<&'static str> {
        self.settle();
        target.take_names()
    }

    /// The numbers of the pictures fetched so far.
    pub(crate) fn fetched(&self) -> Vec<u8> {
        self.fetcher
            .begun()
            .iter()
            .map(|url| url.rsplit('/').next().unwrap().parse().unwrap())
            .collect()
    }
}

impl Deref for Screen {
    type Target = Harness;

    fn deref(&self) -> &Harness {
        &self.harness
    }
}

pub(crate) fn shown(target: &RecordingTarget) -> Option<u8> {
    target.shown().as_ref().map(number)
}

/// What several listeners heard, in one order.
#[derive(Clone, Default)]
pub(crate) struct Log(Arc<Mutex<Vec<String>>>);

impl Log {
    pub(crate) fn listener(&self, name: &'static str, handles: bool) -> Arc<dyn RequestListener> {
        Arc::new(Logger { log: self.clone(), name, handles })
    }

    pub(crate) fn push(&self, line: impl Into<String>) {
        self.0.lock().unwrap().push(line.into());
    }

    pub(crate) fn take(&self) -> Vec<String> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

struct Logger {
    log: Log,
    name: &'static str,
    handles: bool,
}

impl Logger {
    fn note(&self, what: &str, is_first: bool) -> bool {
        self.log.push(format!("{} {what}{}", self.name, if is_first { "" } else { " later" }));
        self.handles
    }
}

impl RequestListener for Logger {
    fn on_ready(&self, _: &Source, _: &Image, is_first: bool) -> bool {
        self.note("ready", is_first)
    }

    fn on_failed(&self, _: &Source, _: &Error, is_first: bool) -> bool {
        self.note("failed", is_first)
    }
}

/// A listener that does something when a load ends, either way.
pub(crate) struct OnEnd<F>(pub(crate) F);

impl<F: Fn() + Send + Sync> RequestListener for OnEnd<F> {
    fn on_ready(&self, _: &Source, _: &Image, _: bool) -> bool {
        self.0();
        false
    }

    fn on_failed(&self, _: &Source, _: &Error, _: bool) -> bool {
        self.0();
        false
    }
}
