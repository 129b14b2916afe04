//! Changes to the folder, made under the ledger's lock.

mod eviction;

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::time::SystemTime;

use alight_core::CacheKey;

use super::blob::Blob;
use super::key_file::{Content, KeyFile};
use super::layout::Layout;
use super::ledger::Ledger;
use super::open_files::is_in_use;
use super::queue::{self, Candidate};
use super::space::{
    BLOCK, FIXED_COST, delete, file_cost, is_full, is_missing, is_shortage, make_folder,
    private_file,
};
use super::survey::Survey;

/// One turn at changing the folder. It keeps the count of bytes in step with each file.
pub(super) struct Writer<'a> {
    layout: &'a Layout,
    ledger: Ledger,
    used: u64,
    /// After a survey that could not finish. The count is then not stored, so the next turn surveys.
    is_count_in_doubt: bool,
    /// From a survey in this turn. Evicting from it needs no free space for a queue.
    surveyed: Option<Vec<Candidate>>,
}

impl<'a> Writer<'a> {
    pub(super) fn begin(layout: &'a Layout, mut ledger: Ledger) -> io::Result<Self> {
        let stored = ledger.take();
        let used = stored.unwrap_or(0);
        let mut writer = Self { layout, ledger, used, is_count_in_doubt: false, surveyed: None };
        if stored.is_none() {
            writer.survey()?;
        }
        Ok(writer)
    }

    /// Ends the turn, and returns the bytes used.
    pub(super) fn finish(mut self) -> u64 {
        if let Some(candidates) = &self.surveyed
            && queue::save(&self.layout.queue(), candidates).is_err()
        {
            // A part of the queue would hold the newest entries.
            let _ = delete(&self.layout.queue());
        }
        if !self.is_count_in_doubt {
            self.ledger.put(self.used);
        }
        self.used
    }

    pub(super) fn survey(&mut self) -> io::Result<()> {
        let survey = Survey::of(self.layout);
        self.is_count_in_doubt = survey.is_err();
        let Survey { used, candidates, .. } = survey?;
        self.used = used;
        self.surveyed = Some(candidates);
        Ok(())
    }

    /// After a failure the key has no entry, rather than the one that was to be replaced.
    pub(super) fn put(&mut self, key: &CacheKey, bytes: &[u8], budget: u64) -> io::Result<()> {
        let content = Content::of(key, bytes);
        let most_folders = if content.blob().is_some() { 3 } else { 1 };
        let cost = content.cost() + most_folders * BLOCK;
        let mut outcome = if cost + FIXED_COST > budget {
            Err(io::Error::new(ErrorKind::FileTooLarge, "the entry is larger than the disk cache"))
        } else {
            self.replace(key, &content, bytes)
        };
        // The second round is for when another program took the room that the first one made.
        for _ in 0..2 {
            if outcome.as_ref().is_err_and(is_full) && self.make_room(cost) {
                outcome = self.replace(key, &content, bytes);
            }
        }
        if outcome.is_err() {
            let _ = self.remove(key);
        }
        outcome.and(self.evict_to(budget))
    }

    fn replace(&mut self, key: &CacheKey, content: &Content, bytes: &[u8]) -> io::Result<()> {
        let old = self.content(key)?;
        let old_blob = old.as_ref().and_then(Content::blob);
        let written = self.write(key, content, bytes);
        if content.blob() != old_blob {
            self.used += content.blob().map_or(0, |blob| file_cost(blob.length));
            self.discard(if written.is_ok() { old_blob } else { content.blob() });
        }
        match written {
            Ok(()) if old.is_none() => self.used += file_cost(BLOCK),
            Ok(()) => {}
            Err(_) => {
                let _ = delete(&self.layout.key_draft());
                self.prune(&self.layout.key_file(key), 1);
            }
        }
        written
    }

    /// The key file goes last and by a rename, so that a reader sees the old entry or the new.
    fn write(&mut self, key: &CacheKey, content: &Content, bytes: &[u8]) -> io::Result<()> {
        make_folder(&self.layout.drafts())?;
        if let Some(blob) = content.blob() {
            self.make_shards(&self.layout.blob(blob.hash), 2)?;
            blob.write(self.layout, key, bytes)?;
        }
        let draft = self.layout.key_draft();
        let path = self.layout.key_file(key);
        self.make_shards(&path, 1)?;
        let bytes = content.to_bytes(key);
        overwrite(&draft, &bytes)?;
        match fs::rename(&draft, &path) {
            // Windows may refuse to replace a file that is being read. Its checksum guards the reader.
            Err(error) if is_in_use(&error) => overwrite(&path, &bytes).and(delete(&draft)),
            outcome => outcome,
        }
    }

    pub(super) fn remove(&mut self, key: &CacheKey) -> io::Result<()> {
        let content = self.content(key)?;
        let path = self.layout.key_file(key);
        delete(&path)?;
        if let Some(content) = content {
            self.refund(file_cost(BLOCK));
            self.prune(&path, 1);
            self.discard(content.blob());
        }
        Ok(())
    }

    /// A damaged key file no longer names its blob, so only a survey can free that.
    fn content(&mut self, key: &CacheKey) -> io::Result<Option<Content>> {
        match KeyFile::read(&self.layout.key_file(key), key) {
            Ok(KeyFile { content: Some(content), .. }) => return Ok(Some(content)),
            Err(error) if is_shortage(&error) => return Err(error),
            Err(error) if is_missing(&error) => {}
            _ if self.surveyed.is_some() => {}
            _ => self.survey()?,
        }
        Ok(None)
    }

    fn discard(&mut self, blob: Option<Blob>) {
        let Some(blob) = blob else { return };
        let path = self.layout.blob(blob.hash);
        if delete(&path).is_ok() {
            self.refund(file_cost(blob.length));
            self.prune(&path, 2);
        }
    }

    /// Makes so many levels of folders above `file`.
    fn make_shards(&mut self, file: &Path, levels: usize) -> io::Result<()> {
        for shard in (1..=levels).rev().filter_map(|level| file.ancestors().nth(level)) {
            self.used += if make_folder(shard)? { BLOCK } else { 0 };
        }
        Ok(())
    }

    /// Deletes up to so many levels of empty folders above `file`.
    fn prune(&mut self, file: &Path, levels: usize) {
        let shards = file.ancestors().skip(1).take(levels);
        let deleted = shards.take_while(|shard| fs::remove_dir(shard).is_ok()).count();
        self.refund(deleted as u64 * BLOCK);
    }

    fn refund(&mut self, bytes: u64) {
        self.used = self.used.saturating_sub(bytes).max(FIXED_COST);
    }
}

/// Writes a key file, and dates it.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = private_file().truncate(true).open(path)?;
    file.write_all(bytes)?;
    // The file system's own clock is too coarse to order this among uses.
    let _ = file.set_modified(SystemTime::now());
    Ok(())
}
