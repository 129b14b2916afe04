//! The one small file that stands for an entry.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use alight_core::CacheKey;
use twox_hash::XxHash3_128;

use super::blob::Blob;
use super::layout::key_bytes;
use super::space::{BLOCK, file_cost};

const INLINE: u8 = 0;
const BLOB: u8 = 1;

/// What fits in one block beside the kind and the checksum.
const MOST_INLINE: usize = BLOCK as usize - 17;

/// What a key file says.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Content {
    /// The entry itself. It would take three more blocks as a blob.
    Inline(Vec<u8>),
    Blob(Blob),
}

impl Content {
    pub(super) fn of(key: &CacheKey, bytes: &[u8]) -> Self {
        match bytes.len() {
            0..=MOST_INLINE => Self::Inline(bytes.to_vec()),
            _ => Self::Blob(Blob::of(key, bytes)),
        }
    }

    pub(super) fn blob(&self) -> Option<Blob> {
        match self {
            Self::Inline(_) => None,
            Self::Blob(blob) => Some(*blob),
        }
    }

    /// What the key file and its blob count against the budget, without their folders.
    pub(super) fn cost(&self) -> u64 {
        file_cost(BLOCK).saturating_add(self.blob().map_or(0, |blob| file_cost(blob.length)))
    }

    pub(super) fn to_bytes(&self, key: &CacheKey) -> Vec<u8> {
        let mut bytes = match self {
            Self::Inline(entry) => [&[INLINE], &entry[..]].concat(),
            Self::Blob(Blob { hash, length }) => {
                [&[BLOB][..], &hash.to_le_bytes(), &length.to_le_bytes()].concat()
            }
        };
        bytes.extend(checksum(key, &bytes));
        bytes
    }

    fn from_bytes(key: &CacheKey, bytes: &[u8]) -> Option<Self> {
        let (bytes, sum) = bytes.split_last_chunk()?;
        match bytes.split_first().filter(|_| checksum(key, bytes) == *sum)? {
            (&INLINE, entry) => Some(Self::Inline(entry.to_vec())),
            (&BLOB, fields) => {
                let (hash, length) = fields.split_first_chunk()?;
                let length = u64::from_le_bytes(length.try_into().ok()?);
                Some(Self::Blob(Blob { hash: u128::from_le_bytes(*hash), length }))
            }
            _ => None,
        }
    }
}

/// It covers the key, so that a file under the wrong name counts as damaged.
fn checksum(key: &CacheKey, bytes: &[u8]) -> [u8; 16] {
    XxHash3_128::oneshot(&[&key_bytes(key), bytes].concat()).to_le_bytes()
}

/// A key file that has been read.
pub(super) struct KeyFile {
    file: File,
    /// `None` if it is damaged.
    pub(super) content: Option<Content>,
}

impl KeyFile {
    pub(super) fn read(path: &Path, key: &CacheKey) -> io::Result<Self> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(BLOCK as usize + 1);
        (&file).take(BLOCK + 1).read_to_end(&mut bytes)?;
        Ok(Self { file, content: Content::from_bytes(key, &bytes) })
    }

    /// In nanoseconds since 1970.
    pub(super) fn last_use(&self) -> u64 {
        let time = self.file.metadata().and_then(|about| about.modified()).unwrap_or(UNIX_EPOCH);
        time.duration_since(UNIX_EPOCH).map_or(0, |since| since.as_nanos() as u64)
    }

    /// Records a use, unless the disk is read-only.
    pub(super) fn touch(&self, path: &Path) {
        let now = SystemTime::now();
        // Windows sets times only through a handle that may write.
        if self.file.set_modified(now).is_err() {
            let _ = File::options().write(true).open(path).and_then(|file| file.set_modified(now));
        }
    }
}
