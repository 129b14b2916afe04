//! Counting what is really in the folder, and sweeping up. It runs under the ledger's lock, so a
//! draft or a blob without a key belongs to no living writer.

use std::path::{Path, PathBuf};
use std::{fs, io};

use rustc_hash::FxHashSet;

use super::key_file::KeyFile;
use super::layout::{Layout, children, parse_hex, parse_key};
use super::open_files::is_moved_aside;
use super::queue::Candidate;
use super::space::{BLOCK, FIXED_COST, delete, file_cost, is_shortage};

/// What a walk through the whole folder found. It is made when the ledger or the queue cannot be used.
pub(super) struct Survey {
    pub(super) used: u64,
    /// Every entry, the oldest last.
    pub(super) candidates: Vec<Candidate>,
    wanted_blobs: FxHashSet<u128>,
}

impl Survey {
    /// Deletes only files that are named as ours are. It stops at a [shortage](is_shortage), since
    /// going on would count too little, and delete the blobs of the key files that it missed.
    pub(super) fn of(layout: &Layout) -> io::Result<Self> {
        let mut survey =
            Self { used: FIXED_COST, candidates: Vec::new(), wanted_blobs: FxHashSet::default() };
        sweep(layout.root())?;
        for (name, draft) in children(&layout.drafts())? {
            if name.starts_with(".tmp") {
                let _ = delete(&draft);
            }
        }
        survey.each_shard(&layout.keys(), |survey, shard, _| survey.key_files(shard))?;
        survey.each_shard(&layout.blobs(), |survey, shard, first| {
            survey
                .each_shard(shard, |survey, shard, second| survey.blobs(shard, first << 8 | second))
        })?;
        survey.candidates.sort_unstable_by(|a, b| b.cmp(a));
        tracing::debug!(entries = survey.candidates.len(), survey.used, "surveyed the disk cache");
        Ok(survey)
    }

    fn each_shard(
        &mut self,
        parent: &Path,
        visit: impl Fn(&mut Self, &Path, u128) -> io::Result<()>,
    ) -> io::Result<()> {
        for (name, shard) in children(parent)? {
            if let Some(number) = parse_hex(&name, 2)
                && shard.symlink_metadata().is_ok_and(|about| about.is_dir())
            {
                visit(self, &shard, number)?;
                self.used += if fs::remove_dir(&shard).is_ok() { 0 } else { BLOCK };
            }
        }
        Ok(())
    }

    fn key_files(&mut self, shard: &Path) -> io::Result<()> {
        for (name, path) in sweep(shard)? {
            let Some(key) = parse_key(&name) else { continue };
            match KeyFile::read(&path, &key) {
                Ok(ref file @ KeyFile { content: Some(ref content), .. }) => {
                    self.used += file_cost(BLOCK);
                    self.wanted_blobs.extend(content.blob().map(|blob| blob.hash));
                    self.candidates.push(Candidate { last_use: file.last_use(), key });
                }
                Err(error) if is_shortage(&error) => return Err(error),
                _ => drop(delete(&path)),
            }
        }
        Ok(())
    }

    fn blobs(&mut self, shard: &Path, prefix: u128) -> io::Result<()> {
        for (name, path) in sweep(shard)? {
            let Some(rest) = parse_hex(&name, 28) else { continue };
            if self.wanted_blobs.contains(&(prefix << 112 | rest)) || delete(&path).is_err() {
                self.used += file_cost(path.symlink_metadata().map_or(0, |about| about.len()));
            }
        }
        Ok(())
    }
}

/// Finishes the deletions in `folder` that a killed process began, and lists what else is there.
fn sweep(folder: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let mut files = children(folder)?;
    for (_, path) in files.extract_if(.., |(name, _)| is_moved_aside(name)) {
        let _ = fs::remove_file(path);
    }
    Ok(files)
}
