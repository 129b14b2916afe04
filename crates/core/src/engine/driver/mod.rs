//! Feeds events to the machine under its one lock, and runs the effects outside it.

mod decoding;
mod disk;
mod fetching;
mod link;
mod lookup;
mod observer;
mod pacing;
mod result_entry;
mod unfinished_writes;
mod verifying;

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::time::SystemTime;

use parking_lot::Mutex;

pub(crate) use self::link::ManagerLink;
use self::unfinished_writes::UnfinishedWrite;
pub use self::unfinished_writes::has_unfinished_writes;
use super::config::{Backends, EngineSettings};
use super::effect::{Effect, Work};
use super::machine::Machine;
use super::queues::Permit;
use crate::decode::{DecodeMemory, Pipeline};
use crate::error::contain;
use crate::memory::MemoryStores;
use crate::registry::Registry;

/// The machine, and all that its effects are run with.
pub(crate) struct Driver {
    machine: Mutex<Machine>,
    pub(super) backends: Backends,
    pub(super) settings: EngineSettings,
    pub(super) registry: Registry,
    pub(super) memory: MemoryStores,
    pub(super) bytes_fetched: AtomicU64,
    pub(super) decode_memory: Arc<DecodeMemory>,
    pipeline: Pipeline,
    encoder_key: String,
    media_types: Arc<[String]>,
}

/// Whose thread an event is on, which decides where its notifications may be delivered.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Thread {
    /// The application's, inside its own call. They may be delivered before that call returns.
    Caller,
    /// As `Caller`, inside a host's start. Targets hear of it afterwards, when all the hosts that
    /// start together have, so that a callback may wait for any of their loads.
    StartingHost,
    Worker,
}

impl Driver {
    pub(super) fn new(backends: Backends, registry: Registry, settings: EngineSettings) -> Self {
        let pools = [backends.pixel_pool.clone(), backends.byte_pool.clone()];
        let cache = backends.memory_cache.clone();
        Self {
            machine: Mutex::new(Machine::new(&settings)),
            memory: MemoryStores::new(
                cache,
                pools,
                settings.memory_budget,
                settings.background_memory_category,
            ),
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
            if let Effect::Notify(mailbox, notification) = effect {
                *notification =
                    notification.take().and_then(|notification| mailbox.enqueue(notification));
            }
        }
        drop(machine);
        effects.sort_by_key(Effect::phase);
        for effect in effects {
            self.run(effect, now, thread);
        }
        result
    }

    /// Tells the fetchers that their connections are dead.
    pub(super) fn drop_connections(&self) {
        for fetcher in self.registry.fetchers() {
            // A fetcher that panics here keeps its connections, and its loads time out.
            let _ = contain("a fetcher", || {
                fetcher.on_network_change();
                Ok(())
            });
        }
    }

    fn run(self: &Arc<Self>, effect: Effect, now: SystemTime, thread: Thread) {
        match effect {
            Effect::Start(order) => self.start(order.0, order.1),
            Effect::Write(write) => {
                let unfinished = UnfinishedWrite::begin();
                self.on_io(move |driver| {
                    driver.write(*write);
                    drop(unfinished);
                });
            }
            Effect::Sleep(delay, cancel, timer) => {
                let driver = self.clone();
                let alarm = self.backends.clock.sleep(delay);
                self.backends.executor.spawn(Box::pin(async move {
                    if cancel.guard(alarm).await.is_some() {
                        driver.send(Thread::Worker, |machine| machine.timer_fired(timer, &cancel));
                    }
                }));
            }
            Effect::Wake(cancel) => {
                cancel.wake();
                self.decode_memory.wake();
            }
            Effect::Publish(job, key, image) => {
                let cached = contain("the memory cache", || {
                    Ok(self.memory.cache.insert(key, image.clone()))
                });
                let cached = cached
                    .map_or_else(|_| image.clone(), |cached| cached.with_origin(image.origin()));
                self.send_at(now, thread, |machine| machine.published(job, &image, &cached));
            }
            Effect::LookUp(lookup) => {
                let answers = self.look_up(&lookup, now);
                self.send_at(now, thread, |machine| machine.looked_up(&lookup, &answers));
            }
            Effect::ReviewFetch(source) => {
                self.send_at(now, thread, |machine| machine.review_fetch(source))
            }
            Effect::Notify(mailbox, unqueued) => {
                let by_caller = match thread {
                    Thread::Caller => true,
                    Thread::StartingHost => mailbox.is_slot(),
                    Thread::Worker => false,
                };
                mailbox.send(unqueued, by_caller, &*self.backends.dispatcher);
            }
            Effect::Discard(_) => {}
        }
    }

    fn start(self: &Arc<Self>, permit: Permit, work: Work) {
        match work {
            Work::LookUp(lookup) => {
                self.on_io(move |driver| driver.hash_and_look_up(&permit, &lookup))
            }
            Work::ReadRecord(source) => {
                self.on_io(move |driver| driver.read_record(&permit, source))
            }
            Work::ReadOriginal(source, record) => {
                self.on_io(move |driver| driver.read_original(&permit, source, &record))
            }
            Work::ReadResult(job, load, version) => {
                self.on_io(move |driver| driver.read_result(&permit, job, &load, version))
            }
            Work::Fetch(order) => self.fetch(permit, order),
            Work::Decode(job, load, input) => {
                self.on_decoder(move |driver| driver.decode(&permit, job, &load, &input))
            }
            Work::Preview(job, load, bytes) => {
                self.on_decoder(move |driver| driver.preview(&permit, job, &load, bytes))
            }
            Work::NextFrame(playback, order) => {
                self.on_decoder(move |driver| driver.next_frame(&permit, playback, order))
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
