//! Rough pictures from a download in progress.

use crate::bytes::Bytes;
use crate::engine::context::Context;
use crate::engine::ids::{JobId, Owner};
use crate::engine::queues::{Lane, Rank, TaskId};

/// One preview decodes at a time, and only the newest bytes wait for the next.
#[derive(Default)]
pub(super) struct Previews {
    newest: Option<Bytes>,
    task: Option<TaskId>,
}

impl Previews {
    pub(super) fn task(&self) -> Option<TaskId> {
        self.task
    }

    /// Called when more of the download is in.
    pub(super) fn offer(&mut self, bytes: Bytes, job: JobId, rank: Rank, cx: &mut Context) {
        self.newest = Some(bytes);
        self.queue(job, rank, cx);
    }

    /// Called when the task's turn has come.
    pub(super) fn start(&mut self) -> Bytes {
        self.newest.take().expect("a preview is queued only with bytes")
    }

    /// Called when the task has reported back.
    pub(super) fn ended(&mut self, job: JobId, rank: Rank, cx: &mut Context) {
        self.task = None;
        self.queue(job, rank, cx);
    }

    /// Called when the job no longer waits for the download.
    pub(super) fn stop(&mut self, cx: &mut Context) {
        self.newest = None;
        if let Some(task) = self.task.take() {
            cx.cancel_task(task);
        }
    }

    fn queue(&mut self, job: JobId, rank: Rank, cx: &mut Context) {
        if self.newest.is_some() && self.task.is_none() {
            // It queues behind the whole pictures that already wait. Its source counts its bytes.
            let age = cx.next_serial();
            self.task = Some(cx.queues.enqueue(
                Owner::Job(job),
                Lane::Decodes { input_bytes: 0 },
                rank,
                age,
            ));
        }
    }
}
