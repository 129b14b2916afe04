//! The [`FolderCache`] type.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use alight_core::{CacheKey, Digest, DiskCache};
use parking_lot::Mutex;

use super::key_file::{Content, KeyFile};
use super::layout::{Layout, children, parse_key};
use super::ledger::Ledger;
use super::open_files::is_in_use;
use super::space::{delete, is_shortage, make_folder};
use super::writer::Writer;

/// How long a change waits for another process to finish its own.
const PATIENCE: Duration = Duration::from_secs(5);

/// The default [`DiskCache`]: a folder with a budget, from which the least recently used entries go.
///
/// Any number of processes may share the folder. Reads take no lock. A kill, a damaged file or a
/// vanished folder costs at most the entries it touches. On a full volume old entries make room for new.
///
/// ```
/// # use alight_cache::FolderCache;
/// # use alight_core::{CacheKey, Digest, DiskCache};
/// # let dir = tempfile::tempdir()?;
/// # let key = CacheKey::new(Digest::from_bytes([1; 16]), Digest::from_bytes([2; 16]));
/// FolderCache::new(dir.path(), 250 << 20).put(&key, b"kept")?;
/// assert_eq!(FolderCache::new(dir.path(), 250 << 20).get(&key).unwrap(), b"kept");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct FolderCache {
    layout: Layout,
    max_bytes: u64,
    /// As of this process's last change; zero before the first.
    used: AtomicU64,
    /// Held during a change. It is zero after a wait in vain, so that a frozen process delays us once.
    patience: Mutex<Duration>,
}

impl FolderCache {
    /// A cache in a subfolder of `dir`, which is made when first needed. This does no I/O.
    ///
    /// `max_bytes` bounds the space on disk, with folders, part-used blocks and bookkeeping.
    pub fn new(dir: impl Into<PathBuf>, max_bytes: u64) -> Self {
        let layout = Layout::new(&dir.into());
        Self { layout, max_bytes, used: AtomicU64::new(0), patience: Mutex::new(PATIENCE) }
    }

    fn change(&self, work: impl FnOnce(&mut Writer) -> io::Result<()>) -> io::Result<()> {
        let mut patience = self.patience.lock();
        let ledger = Ledger::lock(&self.layout.ledger(), *patience);
        let is_stuck = ledger.as_ref().is_err_and(|error| error.kind() == ErrorKind::TimedOut);
        *patience = if is_stuck { Duration::ZERO } else { PATIENCE };
        let mut writer = Writer::begin(&self.layout, ledger?)?;
        let outcome = work(&mut writer);
        self.used.store(writer.finish(), Ordering::Relaxed);
        outcome
    }

    /// Without the lock the key files still go, so that what was removed is never served. The next
    /// survey frees their blobs.
    fn remove_keys(&self, keys: &[CacheKey]) -> io::Result<()> {
        if keys.is_empty() {
            return Ok(());
        }
        self.change(|writer| keys.iter().try_for_each(|key| writer.remove(key)))
            .or_else(|_| keys.iter().try_for_each(|key| delete(&self.layout.key_file(key))))
    }

    /// On Windows a key file can be caught while it is replaced, so a failure there gets a second look
    /// once this process's change is over.
    fn read_key_file(&self, path: &Path, key: &CacheKey) -> Option<KeyFile> {
        let is_torn = |file: &KeyFile| cfg!(windows) && file.content.is_none();
        match KeyFile::read(path, key) {
            Ok(file) if !is_torn(&file) => return Some(file),
            Err(error) if !is_in_use(&error) => return None,
            _ => {}
        }
        let _no_change = self.patience.try_lock_for(PATIENCE);
        KeyFile::read(path, key).ok()
    }

    fn exists(&self) -> bool {
        self.layout.root().is_dir()
    }
}

impl DiskCache for FolderCache {
    fn get(&self, key: &CacheKey) -> Option<Vec<u8>> {
        let path = self.layout.key_file(key);
        let mut missed = None;
        // A blob can be missing because the entry was just replaced, which a second look shows.
        loop {
            let mut file = self.read_key_file(&path, key)?;
            let bytes = match file.content.take()? {
                Content::Inline(bytes) => Some(bytes),
                Content::Blob(blob) => {
                    let look = Some((blob, file.last_use()));
                    if std::mem::replace(&mut missed, look) == look {
                        return None;
                    }
                    blob.read(&self.layout, key)
                }
            };
            if bytes.is_some() {
                file.touch(&path);
                return bytes;
            }
        }
    }

    fn put(&self, key: &CacheKey, bytes: &[u8]) -> io::Result<()> {
        make_folder(self.layout.root())?;
        // Even without the lock or a file handle, the entry that was to be replaced must go.
        self.change(|writer| writer.put(key, bytes, self.max_bytes)).inspect_err(|error| {
            if error.kind() == ErrorKind::TimedOut || is_shortage(error) {
                let _ = delete(&self.layout.key_file(key));
            }
        })
    }

    fn remove(&self, key: &CacheKey) -> io::Result<()> {
        if self.layout.key_file(key).exists() { self.remove_keys(&[*key]) } else { Ok(()) }
    }

    fn remove_source(&self, source: Digest) -> io::Result<()> {
        let prefix = source.to_string();
        let files = children(&self.layout.shard(source))?.into_iter();
        let own = files.filter(|(name, _)| name.starts_with(&prefix));
        self.remove_keys(&own.filter_map(|(name, _)| parse_key(&name)).collect::<Vec<_>>())
    }

    fn clear(&self) -> io::Result<()> {
        if !self.exists() {
            return Ok(());
        }
        self.change(|writer| {
            writer.survey()?;
            writer.evict_to(0)
        })
    }

    /// Nothing is put off, but the budget may be smaller than that of the last writer.
    fn flush(&self) -> io::Result<()> {
        if self.exists() { self.change(|writer| writer.evict_to(self.max_bytes)) } else { Ok(()) }
    }

    fn bytes(&self) -> Option<u64> {
        Some(self.used.load(Ordering::Relaxed)).filter(|&used| used > 0)
    }
}
