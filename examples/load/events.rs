//! A main loop like a UI's, and the target that it drives.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::{self, ThreadId};

use alight::{Binding, Dispatcher, Error, Image, Target, Task, Transition, Visibility};

pub(crate) enum Event {
    Task(Task),
    Line(String),
    EndOfInput,
}

pub(crate) struct EventLoop {
    sender: mpsc::Sender<Event>,
    receiver: mpsc::Receiver<Event>,
}

impl EventLoop {
    pub(crate) fn new() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { sender, receiver }
    }

    pub(crate) fn dispatcher(&self) -> Arc<dyn Dispatcher> {
        Arc::new(MainThread(self.sender.clone(), thread::current().id()))
    }

    pub(crate) fn read_standard_input(&self) {
        let sender = self.sender.clone();
        thread::spawn(move || {
            let lines = std::io::stdin().lines().map_while(Result::ok).map(Event::Line);
            lines.chain([Event::EndOfInput]).try_for_each(|event| sender.send(event)).ok();
        });
    }

    /// Without `wait`, only what has already arrived.
    pub(crate) fn next(&self, wait: bool) -> Option<Event> {
        if wait { self.receiver.recv().ok() } else { self.receiver.try_recv().ok() }
    }
}

struct MainThread(mpsc::Sender<Event>, ThreadId);

impl Dispatcher for MainThread {
    fn post(&self, task: Task) {
        self.0.send(Event::Task(task)).ok();
    }

    fn is_current(&self) -> bool {
        thread::current().id() == self.1
    }
}

#[derive(Clone)]
pub(crate) enum Outcome {
    Running,
    Ready(Image),
    Failed(Error),
}

/// A target that keeps only its last state.
pub(crate) struct Probe {
    binding: Binding,
    outcome: Mutex<Outcome>,
    is_checking: AtomicBool,
}

impl Probe {
    pub(crate) fn new() -> Arc<Self> {
        let binding = Binding::new();
        // Nobody watches, so an animation need not play.
        binding.set_visibility(Visibility::Hidden);
        Arc::new(Self {
            binding,
            outcome: Mutex::new(Outcome::Running),
            is_checking: AtomicBool::new(false),
        })
    }

    pub(crate) fn outcome(&self) -> Outcome {
        self.outcome.lock().expect("no holder panics").clone()
    }

    /// A stale picture counts as running until its check is over.
    pub(crate) fn is_running(&self) -> bool {
        matches!(self.outcome(), Outcome::Running) || self.is_checking.load(Ordering::Relaxed)
    }

    fn set(&self, outcome: Outcome) {
        *self.outcome.lock().expect("no holder panics") = outcome;
    }
}

impl Target for Probe {
    fn binding(&self) -> &Binding {
        &self.binding
    }

    fn show(&self, _: Option<Image>) {}

    fn on_started(&self, _: Option<Image>) {
        self.set(Outcome::Running);
    }

    fn on_ready(&self, image: Image, _: Option<Arc<dyn Transition>>) {
        self.set(Outcome::Ready(image));
    }

    fn on_check_start(&self) {
        self.is_checking.store(true, Ordering::Relaxed);
    }

    fn on_check_end(&self) {
        self.is_checking.store(false, Ordering::Relaxed);
    }

    fn on_failed(&self, error: &Error, _: Option<Image>) {
        self.set(Outcome::Failed(error.clone()));
    }

    fn on_cleared(&self, _: Option<Image>) {
        self.set(Outcome::Failed(Error::cancelled()));
    }
}
