//! A short name for some bytes, which is the same in every release.

use sha2::{Digest, Sha256};

/// The first half of their SHA-256 hash, in hexadecimal.
pub(crate) fn of(bytes: &[u8]) -> String {
    Sha256::digest(bytes)[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}
