//! The main looper as a dispatcher.

use std::collections::VecDeque;

use alight_core::{Dispatcher, Task};
use parking_lot::Mutex;

use crate::java::{self, Callbacks};

/// Each task gets a message of its own, so that a frame can be drawn between any two.
#[derive(Default)]
pub(crate) struct MainLooper(Mutex<VecDeque<Task>>);

impl MainLooper {
    pub(crate) fn run_next(&self) {
        let task = self.0.lock().pop_front();
        task.into_iter().for_each(|task| task());
    }
}

impl Dispatcher for MainLooper {
    fn post(&self, task: Task) {
        self.0.lock().push_back(task);
        java::call(|env| Callbacks::post_task(env));
    }

    fn is_current(&self) -> bool {
        thread_local! {
            static IS_MAIN: bool = java::call(|env| Callbacks::is_main_thread(env));
        }
        IS_MAIN.with(|is_main| *is_main)
    }
}
