//! The queue of changes to the disk cache.

use std::collections::VecDeque;

use futures_channel::oneshot;

use super::Machine;
use crate::cache::Digest;
use crate::engine::plan::{Effect, SourceKey, Write, WriteOp};
use crate::error::Error;

/// First in, first out and one at a time, so that a removal cannot overtake a write.
#[derive(Default)]
pub(super) struct Writes {
    waiting: VecDeque<Write>,
    is_running: bool,
    bytes: usize,
    /// Sources whose entries are still on disk but must not be read. `None` is all of them.
    removing: Vec<Option<Digest>>,
}

impl Writes {
    pub(super) fn len(&self) -> usize {
        self.waiting.len() + usize::from(self.is_running)
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    pub(super) fn is_removing(&self, source: Digest) -> bool {
        self.removing.iter().any(|removed| removed.is_none_or(|removed| removed == source))
    }

    fn push(&mut self, write: Write) {
        self.bytes += write.bytes();
        self.removing.extend(removal(&write.op));
        self.waiting.push_back(write);
    }
}

fn removal(op: &WriteOp) -> Option<Option<Digest>> {
    match op {
        WriteOp::RemoveSource(source) => Some(Some(*source)),
        WriteOp::Clear => Some(None),
        _ => None,
    }
}

impl Machine {
    pub(super) fn write(&mut self, key: SourceKey, op: WriteOp) {
        if let Some(source) = self.sources.get_mut(&key) {
            source.writes += 1;
            self.writes.push(Write { op, source: Some(key), done: None });
        }
    }

    /// Queues a change that a caller asked for, behind every write so far.
    pub(crate) fn write_for_caller(
        &mut self,
        op: WriteOp,
        done: oneshot::Sender<Result<(), Error>>,
    ) {
        self.writes.push(Write { op, source: None, done: Some(done) });
    }

    pub(super) fn start_writes(&mut self) {
        if !self.writes.is_running
            && let Some(write) = self.writes.waiting.pop_front()
        {
            self.writes.is_running = true;
            self.effects.push(Effect::Write(Box::new(write)));
        }
    }

    pub(crate) fn written(&mut self, write: &Write) {
        self.writes.is_running = false;
        self.writes.bytes -= write.bytes();
        if removal(&write.op).is_some() {
            self.writes.removing.remove(0);
        }
        if let Some(key) = write.source
            && let Some(source) = self.sources.get_mut(&key)
        {
            source.writes -= 1;
            self.plan_source(key);
            for sibling in key.siblings() {
                if self.sources.get(&sibling).is_some_and(|source| !source.has_read_record) {
                    self.plan_source(sibling);
                }
            }
        }
    }

    /// Whether reading the record now would miss what a load with other options is still storing.
    pub(super) fn awaits_writes(&self, key: SourceKey) -> bool {
        let is_writing =
            |sibling| self.sources.get(&sibling).is_some_and(|source| source.writes > 0);
        self.sources.get(&key).is_some_and(|source| !source.has_read_record)
            && key.siblings().any(is_writing)
    }
}
