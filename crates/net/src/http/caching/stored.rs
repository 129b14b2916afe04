//! The [`StoredResponse`] type, and its text on disk.

use std::fmt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::validator::Validator;
use super::variant::Variant;

const TAG: &str = "hop";

/// The last hop's response, when the loader cannot judge its freshness alone. Any other response is
/// stored as a plain [`Validator`].
///
/// As text it is `hop URL_HASH RECEIVED LIFETIME VARY_NAMES VARY_HASH VALIDATOR`, with times in
/// milliseconds. A field that does not apply is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct StoredResponse {
    pub(super) url_hash: String,
    pub(super) received: SystemTime,
    /// Its own, from when it was received. `None` is for ever.
    pub(super) lifetime: Option<Duration>,
    pub(super) variant: Variant,
    pub(super) validator: Option<Validator>,
}

impl StoredResponse {
    /// Reads the stored text, if it came from this URL.
    pub(super) fn parse(text: &str, url_hash: &str) -> Option<Self> {
        let fields: Vec<_> = text.splitn(7, ' ').collect();
        let [TAG, from, received, lifetime, names, hash, validator] = fields[..] else {
            return None;
        };
        let millis = |text: &str| text.parse().ok().map(Duration::from_millis);
        (from == url_hash).then_some(Self {
            url_hash: from.into(),
            received: UNIX_EPOCH.checked_add(millis(received)?)?,
            lifetime: if lifetime.is_empty() { None } else { Some(millis(lifetime)?) },
            variant: Variant { names: names.into(), hash: hash.into() },
            validator: Validator::parse(validator, url_hash),
        })
    }

    /// A clock that was set back makes it as old as can be, which is the safe side.
    pub(super) fn age(&self, now: SystemTime) -> Duration {
        now.duration_since(self.received).unwrap_or(Duration::MAX)
    }
}

impl fmt::Display for StoredResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Without a time, the text of a response that is never fresh stays the same from one check
        // to the next, which spares the disk a write.
        let received = match self.lifetime {
            Some(Duration::ZERO) => 0,
            _ => self.received.duration_since(UNIX_EPOCH).unwrap_or_default().as_millis(),
        };
        let lifetime = self.lifetime.map(|span| span.as_millis().to_string()).unwrap_or_default();
        let validator = self.validator.as_ref().map(Validator::to_string).unwrap_or_default();
        let Variant { names, hash } = &self.variant;
        write!(f, "{TAG} {} {received} {lifetime} {names} {hash} {validator}", self.url_hash)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_text_is_read_back_only_at_its_url() {
        for text in ["hop abc 5000 60000 referer,cookie 12 abc etag \"a b\"", "hop abc 7   12 "] {
            assert_eq!(StoredResponse::parse(text, "abc").unwrap().to_string(), text);
            assert_eq!(StoredResponse::parse(text, "other"), None);
        }
        assert_eq!(StoredResponse::parse("hop abc 5000 soon  12 ", "abc"), None);
    }
}
