//! Hashed keys, which give away no URL or credential.

use std::fmt;
use std::hash::{Hash, Hasher};

use sha2::{Digest as _, Sha256};

/// The first half of a SHA-256 hash. It prints as 32 hexadecimal digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Digest([u8; 16]);

impl Digest {
    /// A digest with these bytes.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    /// The digest's bytes.
    pub const fn to_bytes(self) -> [u8; 16] {
        self.0
    }
}

impl Hash for Digest {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u128(u128::from_le_bytes(self.0));
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

impl fmt::Debug for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Names one cache entry. It is the same in every run and every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CacheKey {
    source: Digest,
    entry: Digest,
}

impl CacheKey {
    /// A key from its two parts.
    pub const fn new(source: Digest, entry: Digest) -> Self {
        Self { source, entry }
    }

    /// Shared by all entries of one URL, file or caller's key, so that they can be removed together.
    pub const fn source(&self) -> Digest {
        self.source
    }

    /// Tells this entry from the source's others.
    pub const fn entry(&self) -> Digest {
        self.entry
    }
}

/// Hashes fields, each after its length, so that no two lists of fields run together.
pub(crate) struct DigestWriter(Sha256);

impl DigestWriter {
    pub(crate) fn new(purpose: &str) -> Self {
        let mut writer = Self(Sha256::new());
        writer.field(purpose);
        writer
    }

    pub(crate) fn field(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        let bytes = bytes.as_ref();
        self.0.update((bytes.len() as u32).to_le_bytes());
        self.0.update(bytes);
        self
    }

    pub(crate) fn finish(&mut self) -> Digest {
        let hash = self.0.finalize_reset();
        Digest(std::array::from_fn(|index| hash[index]))
    }
}
