//! Feeds events to the machine under its one lock, and runs the effects outside it.

mod decoding;
mod disk;
mod fetching;
mod link;
mod observer;
mod resolving;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::SystemTime;

use parking_lot::Mutex;

pub(crate) use self::link::ManagerLink;
use super::config::{Backends, EngineSettings};
use super::machine::Machine;
use super::plan::{Effect, Permit, Work};
use crate::decode::{DecodeMemory, Pipeline};
use crate::error::contain;
use crate::memory::MemoryStores;
use crate::registry::Registry;

pub(crate) struct Driver {
    machine: Mutex<Machine>,
    pub(super) backends: Backends,
    pub(super) settings: EngineSettings,
    pub(super) registry: Registry,
    pub(super) memory: MemoryStores,
    pub(super) bytes_fetched: AtomicU64,
    pipeline: Pipeline,
    decode_memory: Arc<DecodeMemory>,
    encoder_key: String,
    media_types: Arc<[String]>,
}

/// Whose thread an event is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thread {
    /// The application's, inside its own call. News may be delivered before that call returns.
    Caller,
    /// As `Caller`, inside a start. Targets hear of it afterwards, when all the hosts that start
    /// together have, so that a callback may wait for any of their loads.
    Starter,
    Worker,
}

impl Driver {
    pub(super) fn new(backends: Backends, registry: Registry, settings: EngineSettings) -> Self {
        let pools = [backends.pixel_pool.clone(), backends.byte_pool.clone()];
        let (budget, background) = (settings.memory_budget, settings.background_memory_category);
        Self {
            machine: Mutex::new(Machine::new(
                settings.concurrency,
                settings.partial_download_bytes,
            )),
            memory: MemoryStores::new(backends.memory_cache.clone(), pools, budget, background),
            bytes_fetched: AtomicU64::new(0),
            pipeline: Pipeline::new(registry.decoders(), backends.renderer.clone()),
            decode_memory: Arc::default(),
            media_types: registry.media_types(),
            encoder_key: backends.encoder.cache_key(),
            backends,
            settings,
            registry,
        }
    }

    pub(super) fn query<R>(&self, question: impl FnOnce(&Machine) -> R) -> R {
        question(&self.machine.lock())
    }

    pub(super) fn send<R>(
        self: &Arc<Self>,
        thread: Thread,
        event: impl FnOnce(&mut Machine) -> R,
    ) -> R {
        self.send_at(self.backends.clock.now(), thread, event)
    }

    fn send_at<R>(
        self: &Arc<Self>,
        now: SystemTime,
        thread: Thread,
        event: impl FnOnce(&mut Machine) -> R,
    ) -> R {
        let mut machine = self.machine.lock();
        let (result, mut effects) = machine.handle(now, event);
        for effect in &mut effects {
            if let Effect::Notify(mailbox, letter) = effect {
                *letter = letter.take().and_then(|letter| mailbox.file(letter));
            }
        }
        drop(machine);
        effects.sort_by_key(Effect::phase);
        for effect in effects {
            self.run(effect, now, thread);
        }
        result
    }

    fn run(self: &Arc<Self>, effect: Effect, now: SystemTime, thread: Thread) {
        match effect {
            Effect::Start(order) => self.start(order.0, order.1),
            Effect::Write(write) => self.on_io(move |driver| driver.write(*write)),
            Effect::Sleep(delay, cancel, timer) => {
                let (driver, alarm) = (self.clone(), self.backends.clock.sleep(delay));
                self.backends.executor.spawn(Box::pin(async move {
                    if cancel.guard(alarm).await.is_some() {
                        driver.send(Thread::Worker, |machine| machine.timer_fired(timer, &cancel));
                    }
                }));
            }
            Effect::Wake(cancel) => cancel.wake(),
            Effect::Publish(job, cancel, key, image) => {
                let cached = contain("the memory cache", || {
                    Ok(self.memory.cache.insert(key, image.clone()))
                });
                let image = cached
                    .map_or_else(|_| image.clone(), |cached| cached.with_origin(image.origin()));
                self.send_at(now, thread, |machine| machine.published(job, &cancel, &image));
            }
            Effect::Resolve(question) => {
                let answers = self.answer(&question, now);
                self.send_at(now, thread, |machine| machine.resolved(&question, &answers));
            }
            Effect::Settle(source) => {
                self.send_at(now, thread, |machine| machine.settle_source(source))
            }
            Effect::Notify(mailbox, unfiled) => {
                let by_caller = match thread {
                    Thread::Caller => true,
                    Thread::Starter => mailbox.is_slot(),
                    Thread::Worker => false,
                };
                mailbox.send(unfiled, by_caller, &*self.backends.dispatcher);
            }
            Effect::Discard(_) => {}
        }
    }

    fn start(self: &Arc<Self>, permit: Permit, work: Work) {
        match work {
            Work::ReadRecord(source) => {
                self.on_io(move |driver| driver.read_record(&permit, source))
            }
            Work::ReadOriginal(source, record) => {
                self.on_io(move |driver| driver.read_original(&permit, source, &record))
            }
            Work::ReadResult(job, load, record) => {
                self.on_io(move |driver| driver.read_result(&permit, job, &load, &record))
            }
            Work::Fetch(order) => self.fetch(permit, order),
            Work::Decode(job, load, input) => {
                self.on_decoder(move |driver| driver.decode(&permit, job, &load, &input))
            }
            Work::Preview(job, load, bytes) => {
                self.on_decoder(move |driver| driver.preview(&permit, job, &load, bytes))
            }
            Work::NextFrame(seat, playhead) => {
                self.on_decoder(move |driver| driver.next_frame(&permit, seat, playhead))
            }
        }
    }

    fn on_io(self: &Arc<Self>, work: impl FnOnce(&Arc<Self>) + Send + 'static) {
        let driver = self.clone();
        self.backends.io_workers.run(Box::new(move || work(&driver)));
    }

    fn on_decoder(self: &Arc<Self>, work: impl FnOnce(&Arc<Self>) + Send + 'static) {
        let driver = self.clone();
        self.backends.decode_workers.run(Box::new(move || work(&driver)));
    }
}
