//! Evicting, to keep the budget or to make room on a full volume.

use std::io;

use super::Writer;
use crate::disk::key_file::KeyFile;
use crate::disk::queue::{self, Candidate};
use crate::disk::space::{FIXED_COST, free_bytes, is_shortage};

impl Writer<'_> {
    /// Evicts the least recently used entries until no more than `bytes` are used, or none is left.
    pub(in crate::disk) fn evict_to(&mut self, bytes: u64) -> io::Result<()> {
        // One invalidated source leaves a few in a row. Many mean a cleaner, which the count missed.
        const MOST_MISSING: usize = 32;
        let mut outcome = Ok(());
        let mut missing = 0;
        while self.used > bytes.max(FIXED_COST) {
            let (candidate, is_fresh) = match &mut self.surveyed {
                Some(candidates) => (candidates.pop(), true),
                None => (queue::pop(&self.layout.queue()).ok(), false),
            };
            match candidate {
                Some(candidate) if is_fresh || self.is_unused(candidate)? => {
                    match self.remove(&candidate.key) {
                        Err(error) if is_shortage(&error) => return Err(error),
                        removed => outcome = outcome.and(removed),
                    }
                }
                Some(candidate) => {
                    missing += usize::from(!self.layout.key_file(&candidate.key).exists());
                    if missing > MOST_MISSING {
                        self.survey()?;
                    }
                }
                None if is_fresh => break,
                None => self.survey()?,
            }
        }
        outcome
    }

    /// Evicts enough for an entry of this `cost` to fit on a full volume, and says whether anything
    /// went. Nothing goes for an entry that would not fit even in place of all the others.
    pub(super) fn make_room(&mut self, cost: u64) -> bool {
        let before = self.used;
        let evictable = before.saturating_sub(FIXED_COST);
        if evictable.saturating_add(free_bytes(self.layout.root())) < cost {
            return false;
        }
        // A little more leaves room for the queue, without which each eviction takes a survey.
        let _ = self.evict_to(before.saturating_sub(cost + evictable / 32));
        self.used < before
    }

    fn is_unused(&self, Candidate { key, last_use }: Candidate) -> io::Result<bool> {
        match KeyFile::read(&self.layout.key_file(&key), &key) {
            Err(error) if is_shortage(&error) => Err(error),
            read => Ok(read.is_ok_and(|file| file.last_use() == last_use)),
        }
    }
}
