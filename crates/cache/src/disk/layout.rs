//! The name of every file.

use std::path::{Component, Path, PathBuf, Prefix};
use std::{fs, io};

use alight_core::{CacheKey, Digest};

use super::space::is_shortage;

/// Changes with the format. Nothing outside this subfolder is ever touched.
const VERSIONED_FOLDER: &str = "alight-v1";

/// Where the files of one cache are.
#[derive(Debug)]
pub(super) struct Layout {
    root: PathBuf,
}

impl Layout {
    pub(super) fn new(dir: &Path) -> Self {
        let root = dir.join(VERSIONED_FOLDER);
        // The cache stays where it is when the process changes its working directory.
        Self { root: std::path::absolute(&root).map_or(root, without_length_limit) }
    }

    pub(super) fn root(&self) -> &Path {
        &self.root
    }

    pub(super) fn ledger(&self) -> PathBuf {
        self.root.join("ledger")
    }

    pub(super) fn queue(&self) -> PathBuf {
        self.root.join("queue")
    }

    /// Where cacache writes a blob before it moves it into place.
    pub(super) fn drafts(&self) -> PathBuf {
        self.root.join("tmp")
    }

    /// Named like cacache's drafts, so that one rule sweeps both.
    pub(super) fn key_draft(&self) -> PathBuf {
        self.drafts().join(".tmp")
    }

    pub(super) fn keys(&self) -> PathBuf {
        self.root.join("keys")
    }

    /// The folder that has all key files of `source`, among others.
    pub(super) fn shard(&self, source: Digest) -> PathBuf {
        self.keys().join(&source.to_string()[..2])
    }

    pub(super) fn key_file(&self, key: &CacheKey) -> PathBuf {
        self.shard(key.source()).join(format!("{}-{}", key.source(), key.entry()))
    }

    pub(super) fn blobs(&self) -> PathBuf {
        self.root.join("content-v2").join("xxh3")
    }

    /// Where cacache keeps the blob with this hash.
    pub(super) fn blob(&self, hash: u128) -> PathBuf {
        let hex = format!("{hash:032x}");
        self.blobs().join(&hex[..2]).join(&hex[2..4]).join(&hex[4..])
    }
}

/// Windows takes a path of over 260 letters only in its verbatim form. The standard library adds that
/// by itself, but the call with which cacache moves a blob into place does not.
fn without_length_limit(absolute: PathBuf) -> PathBuf {
    let Some(Component::Prefix(prefix)) = absolute.components().next() else { return absolute };
    match (prefix.kind(), absolute.to_str()) {
        (Prefix::Disk(_), Some(text)) => format!(r"\\?\{text}").into(),
        (Prefix::UNC(..), Some(text)) => format!(r"\\?\UNC{}", &text[1..]).into(),
        _ => absolute,
    }
}

/// What is in `folder`, by name. One that cannot be listed counts as empty, unless that is only for
/// a [shortage](is_shortage).
pub(super) fn children(folder: &Path) -> io::Result<Vec<(String, PathBuf)>> {
    let mut found = Vec::new();
    let listed = fs::read_dir(folder).and_then(|entries| {
        for entry in entries {
            let entry = entry?;
            found.extend(entry.file_name().into_string().map(|name| (name, entry.path())));
        }
        Ok(())
    });
    match listed {
        Err(error) if is_shortage(&error) => Err(error),
        _ => Ok(found),
    }
}

/// The number that `name` spells in exactly so many lower-case hexadecimal digits.
pub(super) fn parse_hex(name: &str, digits: usize) -> Option<u128> {
    let is_ours =
        name.len() == digits && name.bytes().all(|c| matches!(c, b'0'..=b'9' | b'a'..=b'f'));
    u128::from_str_radix(name, 16).ok().filter(|_| is_ours)
}

/// The key that a key file's name stands for.
pub(super) fn parse_key(name: &str) -> Option<CacheKey> {
    let digest = |hex| Some(Digest::from_bytes(parse_hex(hex, 32)?.to_be_bytes()));
    let (source, entry) = name.split_once('-')?;
    Some(CacheKey::new(digest(source)?, digest(entry)?))
}

/// A key as it is stored inside files.
pub(super) fn key_bytes(key: &CacheKey) -> [u8; 32] {
    let halves = [key.source().to_bytes(), key.entry().to_bytes()];
    std::array::from_fn(|index| halves[index / 16][index % 16])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_file_is_known_by_its_name_and_no_other_file_is_taken_for_one() {
        let key = CacheKey::new(Digest::from_bytes([0x0a; 16]), Digest::from_bytes([0xb0; 16]));
        let path = Layout::new(Path::new("cache")).key_file(&key);
        let name = path.file_name().unwrap().to_str().unwrap();
        assert_eq!(parse_key(name), Some(key));
        for foreign in [&name.to_uppercase(), &format!("{name}.bak"), &name.replacen('0', "+", 1)] {
            assert_eq!(parse_key(foreign), None, "{foreign}");
        }
    }
}
