//! The disk cache's record of a source: which version is stored, and how long it is current.

use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use crate::freshness::Freshness;
use crate::version::Validity;

/// Tells one content of a source from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Version(pub(crate) u128);

/// What is needed to ask for the rest of a body.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Remainder {
    pub(crate) token: Arc<str>,
    pub(crate) total: Option<u64>,
}

/// The current version of a source. Every cached original and result is filed under a version,
/// so replacing or removing the record retires them all at once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) version: Version,
    /// Bytes in the original as kept, which is a prefix if there is a `remainder`.
    pub(crate) length: u64,
    pub(crate) remainder: Option<Remainder>,
    pub(crate) validity: Validity,
}

const FORMAT: u8 = 1;
const LOCAL: u8 = 1;
const EXPIRES: u8 = 2;

impl Record {
    /// Whether both describe the same kept bytes.
    pub(crate) fn has_same_original(&self, other: &Self) -> bool {
        (self.version, self.length) == (other.version, other.length)
    }

    /// The layout is described in `docs/disk-format.md`.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let Validity { checked_at, freshness, is_local } = &self.validity;
        let millis = |span: Duration| u64::try_from(span.as_millis()).unwrap_or(u64::MAX);
        let lifetime = freshness.lifetime;
        let flags =
            if *is_local { LOCAL } else { 0 } | if lifetime.is_some() { EXPIRES } else { 0 };
        let mut bytes = vec![FORMAT, flags];
        bytes.extend(self.version.0.to_le_bytes());
        let numbers = [
            self.length,
            millis(checked_at.duration_since(UNIX_EPOCH).unwrap_or_default()),
            lifetime.map_or(0, millis),
            self.remainder.as_ref().and_then(|rest| rest.total).unwrap_or(0),
        ];
        bytes.extend(numbers.into_iter().flat_map(u64::to_le_bytes));
        let token = self.remainder.as_ref().map(|rest| &*rest.token);
        for text in [freshness.validator.as_deref(), token].map(Option::unwrap_or_default) {
            bytes.extend((text.len() as u64).to_le_bytes());
            bytes.extend(text.as_bytes());
        }
        bytes
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut reader = Reader(bytes);
        let [FORMAT, flags] = reader.array()? else { return None };
        let version = Version(u128::from_le_bytes(reader.array()?));
        let length = reader.number()?;
        let checked_at = UNIX_EPOCH.checked_add(Duration::from_millis(reader.number()?))?;
        let lifetime = Duration::from_millis(reader.number()?);
        let total = Some(reader.number()?).filter(|&total| total > 0);
        let validator = reader.text()?;
        let token = reader.text()?;
        Some(Self {
            version,
            length,
            remainder: (!token.is_empty()).then(|| Remainder { token: token.into(), total }),
            validity: Validity {
                checked_at,
                freshness: Freshness {
                    lifetime: (flags & EXPIRES != 0).then_some(lifetime),
                    validator: (!validator.is_empty()).then(|| validator.to_owned()),
                    no_store: false,
                },
                is_local: flags & LOCAL != 0,
            },
        })
    }
}

/// The bytes of a record that are still to be read.
struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (head, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*head)
    }

    fn number(&mut self) -> Option<u64> {
        self.array().map(u64::from_le_bytes)
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = usize::try_from(self.number()?).ok()?;
        let (head, rest) = self.0.split_at_checked(length)?;
        self.0 = rest;
        str::from_utf8(head).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn record() -> Record {
        Record {
            version: Version(7),
            length: 300,
            remainder: Some(Remainder { token: "rest".into(), total: Some(900) }),
            validity: Validity {
                checked_at: UNIX_EPOCH + Duration::from_secs(1_000),
                freshness: Freshness {
                    lifetime: Some(Duration::from_secs(60)),
                    validator: Some("\"one\"".into()),
                    no_store: false,
                },
                is_local: false,
            },
        }
    }

    #[test]
    fn a_record_survives_the_disk_and_no_part_of_one_is_read() {
        let bytes = record().to_bytes();
        assert_eq!(Record::from_bytes(&bytes), Some(record()));
        assert!((0..bytes.len()).all(|end| Record::from_bytes(&bytes[..end]).is_none()));
    }
}
