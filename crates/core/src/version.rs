//! Which content of a source a picture shows, and for how long that content counts as current.

use std::time::{Duration, SystemTime};

use parking_lot::Mutex;

use crate::freshness::Freshness;
use crate::record::Version;

/// When a version was last confirmed, and what its fetcher said then.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Validity {
    pub(crate) checked_at: SystemTime,
    pub(crate) freshness: Freshness,
    /// Whether a local source gave it. Under a cache key, a URL may ask for it later.
    pub(crate) is_local: bool,
}

/// What a request says about the age of a remote picture. The default leaves it to the server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct AgeRule {
    /// Replaces the server's lifetime.
    pub(crate) lifetime: Option<Duration>,
    /// Bounds any lifetime, as `Cache-Control: max-age` on a request does.
    pub(crate) max_age: Option<Duration>,
}

impl Validity {
    /// Whether a load may use the version without asking its source.
    pub(crate) fn is_fresh(&self, now: SystemTime, rule: AgeRule, load_is_local: bool) -> bool {
        // A local copy that was stored under a URL's cache key has no server to give it a lifetime.
        let is_seeded = self.is_local && !load_is_local;
        let own_lifetime = self.freshness.lifetime.filter(|_| !is_seeded);
        let rule = if load_is_local { AgeRule::default() } else { rule };
        let is_younger_than = |limit| self.age(now).is_some_and(|age| age < limit);
        !self.freshness.no_store
            && rule.lifetime.or(own_lifetime).is_none_or(is_younger_than)
            && rule.max_age.is_none_or(is_younger_than)
    }

    /// `None` if the clock was set back, which makes the version stale: the safe side. Threads that
    /// read the time a moment apart do not count as that.
    fn age(&self, now: SystemTime) -> Option<Duration> {
        match now.duration_since(self.checked_at) {
            Ok(age) => Some(age),
            Err(ahead) => (ahead.duration() < Duration::from_secs(1)).then_some(Duration::ZERO),
        }
    }

    /// The validity after the source said that nothing has changed.
    pub(crate) fn confirmed(&self, news: &Freshness, now: SystemTime) -> Self {
        let freshness = Freshness {
            lifetime: news.lifetime.or(self.freshness.lifetime),
            validator: news.validator.clone().or_else(|| self.freshness.validator.clone()),
            no_store: news.no_store,
        };
        Self { checked_at: now, freshness, is_local: self.is_local }
    }
}

/// One version of a source, shared by its pictures at every size and by the engine.
///
/// So one check renews them all, and retiring the version hides them all from the memory cache,
/// even one that is only on its way there.
#[derive(Debug)]
pub(crate) struct KnownVersion {
    pub(crate) id: Version,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    validity: Validity,
    /// When a picture of it last caused a check, whatever came of that.
    rechecked_at: Option<SystemTime>,
    is_retired: bool,
}

impl KnownVersion {
    pub(crate) fn new(id: Version, validity: Validity) -> Self {
        Self { id, state: Mutex::new(State { validity, rechecked_at: None, is_retired: false }) }
    }

    /// For a picture that the caller gave already decoded, which cannot change.
    pub(crate) fn constant() -> Self {
        let checked_at = SystemTime::UNIX_EPOCH;
        Self::new(
            Version(0),
            Validity { checked_at, freshness: Freshness::default(), is_local: true },
        )
    }

    pub(crate) fn validity(&self) -> Validity {
        self.state.lock().validity.clone()
    }

    /// Answers a question about the validity without copying it.
    pub(crate) fn inspect<R>(&self, question: impl FnOnce(&Validity) -> R) -> R {
        question(&self.state.lock().validity)
    }

    pub(crate) fn is_no_store(&self) -> bool {
        self.inspect(|validity| validity.freshness.no_store)
    }

    /// Called when the source has confirmed this version, or sent it again.
    pub(crate) fn renew(&self, validity: Validity) {
        self.state.lock().validity = validity;
    }

    /// Called when a newer version has decoded, or the source was invalidated or is gone.
    pub(crate) fn retire(&self) {
        self.state.lock().is_retired = true;
    }

    pub(crate) fn is_retired(&self) -> bool {
        self.state.lock().is_retired
    }

    /// Whether its pictures may be served from the memory cache, fresh or stale.
    pub(crate) fn may_be_cached(&self) -> bool {
        let state = self.state.lock();
        !state.is_retired && !state.validity.freshness.no_store
    }

    pub(crate) fn note_recheck(&self, now: SystemTime) {
        self.state.lock().rechecked_at = Some(now);
    }

    pub(crate) fn was_rechecked_within(&self, span: Duration, now: SystemTime) -> bool {
        let distance = |then| now.duration_since(then).unwrap_or_else(|ahead| ahead.duration());
        self.state.lock().rechecked_at.is_some_and(|then| distance(then) < span)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MINUTE: Duration = Duration::from_secs(60);

    fn at(seconds: u64) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)
    }

    fn lasting(lifetime: Duration, is_local: bool) -> Validity {
        let freshness = Freshness { lifetime: Some(lifetime), ..Freshness::default() };
        Validity { checked_at: at(1_000), freshness, is_local }
    }

    #[test]
    fn a_version_is_fresh_only_within_its_lifetime() {
        let is_fresh =
            |seconds| lasting(MINUTE, false).is_fresh(at(seconds), AgeRule::default(), false);
        assert_eq!([999, 1_000, 1_059, 1_060].map(is_fresh), [false, true, true, false]);
    }

    #[test]
    fn a_request_may_replace_or_bound_the_lifetime_of_a_remote_source_only() {
        let longer = AgeRule { lifetime: Some(2 * MINUTE), max_age: None };
        let bounded = AgeRule { lifetime: None, max_age: Some(Duration::ZERO) };
        assert!(lasting(MINUTE, false).is_fresh(at(1_100), longer, false));
        assert!(!lasting(MINUTE, false).is_fresh(at(1_000), bounded, false));
        assert!(!lasting(MINUTE, true).is_fresh(at(1_100), longer, true));
    }

    #[test]
    fn a_local_copy_stays_fresh_for_a_url_but_not_for_its_file() {
        let copy = lasting(Duration::ZERO, true);
        assert_eq!(
            [false, true].map(|local| copy.is_fresh(at(2_000), AgeRule::default(), local)),
            [true, false]
        );
    }
}
