//! Counting what is really in the folder, and sweeping up. It runs under the ledger's lock, so a
//! draft or a blob without a key belongs to no living writer.

use std::fs;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::key_file::KeyFile;
use super::layout::{Layout, children, parse_hex, parse_key};
use super::queue::Candidate;
use super::space::{BLOCK, FIXED_COST, delete, file_cost};

pub(super) struct Survey {
    pub(super) used: u64,
    /// Every entry, the oldest last.
    pub(super) candidates: Vec<Candidate>,
    wanted_blobs: FxHashSet<u128>,
}

impl Survey {
    /// Deletes only files that are named as ours are.
    pub(super) fn of(layout: &Layout) -> Self {
        let (candidates, wanted_blobs) = Default::default();
        let mut survey = Self { used: FIXED_COST, candidates, wanted_blobs };
        for (_, draft) in children(&layout.drafts()).filter(|(name, _)| name.starts_with(".tmp")) {
            let _ = delete(&draft.path());
        }
        survey.each_shard(&layout.keys(), |survey, shard, _| survey.key_files(shard));
        survey.each_shard(&layout.blobs(), |survey, shard, first| {
            survey.each_shard(shard, |survey, shard, second| {
                survey.blobs(shard, first << 8 | second)
            });
        });
        survey.candidates.sort_unstable_by(|a, b| b.cmp(a));
        tracing::debug!(entries = survey.candidates.len(), survey.used, "surveyed the disk cache");
        survey
    }

    fn each_shard(&mut self, parent: &Path, visit: impl Fn(&mut Self, &Path, u128)) {
        for (name, shard) in children(parent) {
            if let Some(number) = parse_hex(&name, 2)
                && shard.file_type().is_ok_and(|kind| kind.is_dir())
            {
                visit(self, &shard.path(), number);
                self.used += if fs::remove_dir(shard.path()).is_ok() { 0 } else { BLOCK };
            }
        }
    }

    fn key_files(&mut self, shard: &Path) {
        for (name, entry) in children(shard) {
            let (Some(key), path) = (parse_key(&name), entry.path()) else { continue };
            match KeyFile::read(&path, &key) {
                Ok(ref file @ KeyFile { content: Some(ref content), .. }) => {
                    self.used += file_cost(BLOCK);
                    self.wanted_blobs.extend(content.blob().map(|blob| blob.hash));
                    self.candidates.push(Candidate { last_use: file.last_use(), key });
                }
                _ => drop(delete(&path)),
            }
        }
    }

    fn blobs(&mut self, shard: &Path, prefix: u128) {
        for (name, entry) in children(shard) {
            let Some(rest) = parse_hex(&name, 28) else { continue };
            if self.wanted_blobs.contains(&(prefix << 112 | rest)) || delete(&entry.path()).is_err()
            {
                self.used += file_cost(entry.metadata().map_or(0, |about| about.len()));
            }
        }
    }
}
