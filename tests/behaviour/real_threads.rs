//! The same promises with the loader's own threads, several callers, and callbacks that re-enter.

use std::sync::atomic::{AtomicBool, AtomicU8, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Weak, mpsc};
use std::thread;

use alight::testing::{Reply, ScriptedFetcher};
use alight::{
    Alight, Binding, Error, Host, Image, MemoryBudget, Slot, SlotStatus, Target, Transition,
    TrimLevel,
};
use alight_test_server::PATIENCE;
use fastrand::Rng;

use crate::support::pictures::{number, png};
use crate::support::screen::{OnEnd, url};

const PICTURES: u8 = 12;
const BUDGET: usize = 4000;
const NONE: u8 = u8::MAX;

/// A loader on which every fourth picture fails, and a receiver that ends when the loader is freed.
fn loader() -> (Alight, mpsc::Receiver<()>) {
    let (alive, freed) = mpsc::channel();
    let fetcher = Arc::new(ScriptedFetcher::new());
    for n in 0..PICTURES {
        fetcher.reply(
            url(n),
            if n % 4 == 3 { Reply::offline() } else { Reply::bytes(png(n, 16, 16)) },
        );
    }
    let mut budget = MemoryBudget::default();
    budget.cache_bytes = BUDGET;
    let builder = Alight::builder()
        .memory_budget(budget)
        .register(move |registry| _ = registry.prepend_fetcher(fetcher.clone()));
    (builder.listener(Arc::new(OnEnd(move || drop(alive.clone())))).build().unwrap(), freed)
}

fn disturb(rng: &mut Rng, alight: &Alight, host: &Host) {
    match rng.u8(..8) {
        0 => host.stop(),
        1..=3 => host.start(),
        4 => alight.connectivity().reconnect(),
        5 => alight.trim_memory(TrimLevel::Complete),
        6 => drop(alight.invalidate(url(rng.u8(..PICTURES)))),
        _ => drop(alight.with(&host.child()).load(url(rng.u8(..PICTURES))).submit()),
    }
}

/// A cell that does something else from inside each of its results, on the dispatcher's thread.
struct Restless {
    binding: Binding,
    this: Weak<Self>,
    context: (Alight, Host),
    wanted: AtomicU8,
    rounds_left: AtomicUsize,
    rng: Mutex<Rng>,
    faults: Arc<AtomicUsize>,
    done: mpsc::Sender<()>,
}

impl Restless {
    fn go_on(&self) {
        let (alight, host) = &self.context;
        let mut rng = self.rng.lock().unwrap().fork();
        self.binding.clear();
        self.wanted.store(NONE, SeqCst);
        if self.rounds_left.fetch_sub(1, SeqCst) == 1 {
            return self.done.send(()).unwrap();
        }
        disturb(&mut rng, alight, host);
        host.start();
        assert!(alight.application().load(url(0)).wait_timeout(PATIENCE).is_ok());
        self.bind(rng.u8(..PICTURES));
    }

    fn bind(&self, picture: u8) {
        self.wanted.store(picture, SeqCst);
        self.context
            .0
            .with(&self.context.1)
            .load(url(picture))
            .into_target(&self.this.upgrade().unwrap());
    }

    fn expect(&self, holds: bool) {
        self.faults.fetch_add(usize::from(!holds), SeqCst);
        self.go_on();
    }
}

impl Target for Restless {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn show(&self, _: Option<Image>) {}

    fn on_ready(&self, image: Image, _: Option<Arc<dyn Transition>>) {
        self.expect(number(&image) == self.wanted.load(SeqCst));
    }

    fn on_failed(&self, error: &Error, _: Option<Image>) {
        self.expect(error.to_string().starts_with(&format!("{}:", url(self.wanted.load(SeqCst)))));
    }
}

/// Rebinds and clears a slot, reading it after each step, until `stop`. Then its last load must end.
fn scroll(seed: u64, alight: &Alight, host: &Host, stop: &AtomicBool) {
    let (mut rng, slot, (changed, changes)) = (Rng::with_seed(seed), Slot::new(), mpsc::channel());
    slot.on_change(move || _ = changed.send(()));
    while !stop.load(SeqCst) {
        let picture = rng.u8(..PICTURES);
        alight.with(host).load(url(picture)).size(rng.u32(6..8), 16).into_target(&slot);
        disturb(&mut rng, alight, host);
        thread::yield_now();
        assert!(slot.image().is_none_or(|image| number(&image) == picture));
        assert!(alight.statistics().memory.cached_bytes <= BUDGET);
        if rng.bool() {
            slot.clear();
            assert!(slot.image().is_none());
        }
    }
    alight.with(host).load(url(1)).into_target(&slot);
    host.start();
    while !matches!(slot.status(), SlotStatus::Ready) {
        changes.recv_timeout(PATIENCE).unwrap();
    }
}

#[test]
fn callers_on_many_threads_and_callbacks_that_re_enter_keep_every_promise() {
    let ((alight, freed), window) = (loader(), Host::new());
    let (faults, stop, (done, finished)) =
        (Arc::new(AtomicUsize::new(0)), AtomicBool::new(false), mpsc::channel());
    let cell = |seed| {
        Arc::new_cyclic(|this| Restless {
            binding: Binding::new(),
            this: this.clone(),
            context: (alight.clone(), window.child()),
            wanted: AtomicU8::new(NONE),
            rounds_left: AtomicUsize::new(150),
            rng: Mutex::new(Rng::with_seed(seed)),
            faults: faults.clone(),
            done: done.clone(),
        })
    };
    let cells = [1, 2, 3].map(cell);
    let all_ended = thread::scope(|scope| {
        for seed in 0..2 {
            let (alight, host, stop) = (&alight, window.child(), &stop);
            scope.spawn(move || scroll(seed, alight, &host, stop));
        }
        cells.iter().for_each(|cell| cell.bind(0));
        let all_ended = cells.iter().all(|_| finished.recv_timeout(3 * PATIENCE).is_ok());
        stop.store(true, SeqCst);
        all_ended
    });
    assert_eq!((all_ended, faults.load(SeqCst)), (true, 0));

    drop((cells, window));
    assert_eq!((alight.statistics().requests, alight.statistics().jobs), (0, 0));
    drop(alight);
    assert_eq!(freed.recv_timeout(PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
}

#[test]
fn a_load_can_be_awaited_with_or_without_tokio_and_waited_for_inside_an_executor() {
    let (alight, _) = loader();
    let load = |n| alight.application().load(url(n));
    let both =
        |n| async move { (number(&load(n).await.unwrap()), number(&load(n + 1).wait().unwrap())) };
    assert_eq!(futures_executor::block_on(both(0)), (0, 1));
    assert_eq!(
        tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(both(4)),
        (4, 5)
    );
}

#[test]
fn dropping_the_last_loader_cancels_its_loads_and_frees_it_though_hosts_and_managers_remain() {
    let ((alight, freed), host) = (loader(), Host::new());
    host.stop();
    let manager = alight.with(&host);
    let pending = manager.load(url(1)).submit();
    drop(alight);
    for pending in [pending, manager.load(url(1)).submit()] {
        assert_eq!(pending.wait().unwrap_err().kind(), alight::ErrorKind::Cancelled);
    }
    assert_eq!(freed.recv_timeout(PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
}
