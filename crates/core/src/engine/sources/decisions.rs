//! Who decides to ask the server. These functions change no state: `fetching.rs` notes how a check
//! went, and a job may have its own [forgotten](super::SourceOrder::Recheck).
//!
//! | The newest known version is | A target | A future |
//! |---|---|---|
//! | unknown, or `no-store` | waits for a fetch | waits for a fetch |
//! | fresh | uses it | uses it |
//! | stale, in memory | shows it, then checks unless that was done in the last minute | checks first |
//! | stale, on disk | shows it, then checks | checks first |
//! | stale, and the server is unreachable | uses it | uses it |
//!
//! A file is always checked before the disk cache is read, as that costs next to nothing. A load
//! that may use only the caches takes any remote version as current.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::entry::{Check, Client, OnDisk, OriginalOnDisk, SourceEntry};
use super::messages::{Answer, Need, ResultOnDisk, VersionAnswer};
use super::original::Original;
use crate::engine::ids::JobId;
use crate::engine::load::Load;
use crate::error::{Error, ErrorKind};
use crate::image::Origin;
use crate::network::DownloadPolicy;
use crate::options::Output;
use crate::record::Version;
use crate::version::{AgeRule, KnownVersion};

/// A list binds the same rows again and again as it scrolls, which must not mean a request each time.
const RECHECK_INTERVAL: Duration = Duration::from_secs(60);

/// Whether a picture in memory is fresh, whichever fetcher its source has. Most are, and their
/// lookups need go no further.
pub(crate) fn is_plainly_fresh(version: &KnownVersion, rule: AgeRule, now: SystemTime) -> bool {
    version.inspect(|validity| validity.is_fresh(now, rule, validity.is_local))
}

/// Whether a picture in memory must be checked with its source. `is_bound` says that it is for a target.
pub(crate) fn needs_check(
    load: &Load,
    version: &KnownVersion,
    is_bound: bool,
    now: SystemTime,
) -> bool {
    if is_fresh(load, version, now) {
        return false;
    }
    if load.is_local() || version.is_no_store() {
        return true;
    }
    let may_be_spared = is_bound && load.age_rule == AgeRule::default();
    !(load.only_from_cache
        || (may_be_spared && version.was_rechecked_within(RECHECK_INTERVAL, now)))
}

fn is_fresh(load: &Load, version: &KnownVersion, now: SystemTime) -> bool {
    // A seed is there to replace what the cache holds, so it always reads its source.
    load.seed.is_none()
        && version.inspect(|validity| validity.is_fresh(now, load.age_rule, load.is_local()))
}

/// The next step for one job.
pub(super) enum Decision {
    /// It needs nothing that the source could get, or it is not its turn.
    Nothing,
    Answer(Answer),
    ReadRecord,
    ReadOriginal,
    /// `needs_body` is false if "unchanged" would be of use to the job.
    Fetch {
        needs_body: bool,
    },
}

/// How far a job can trust what the source knows.
enum Standing<'a> {
    Current(&'a Arc<KnownVersion>),
    Stale(&'a Arc<KnownVersion>),
    Unknown,
}

/// One job's case.
pub(super) struct Question<'a> {
    pub(super) source: &'a SourceEntry,
    pub(super) job: JobId,
    pub(super) client: &'a Client,
    pub(super) policy: DownloadPolicy,
    pub(super) now: SystemTime,
}

impl Question<'_> {
    pub(super) fn decide(&self) -> Decision {
        let must_read_record = matches!(self.source.on_disk, OnDisk::NotRead)
            && self.client.demand.disk.reads_anything();
        match self.client.demand.need {
            Need::Nothing | Need::Receipt => Decision::Nothing,
            _ if self.is_behind_another_seed() => Decision::Nothing,
            _ if must_read_record => Decision::ReadRecord,
            Need::Version { has_picture, takes_stale } => {
                self.decide_version(has_picture, takes_stale)
            }
            Need::Original { is_for_stale, too_short } => {
                self.decide_original(is_for_stale, too_short)
            }
        }
    }

    fn decide_version(&self, has_picture: bool, takes_stale: bool) -> Decision {
        match self.standing() {
            Standing::Current(version) => self.answer_version(version, false),
            Standing::Stale(version)
                if takes_stale && !self.load().is_local() && self.may_find_on_disk(version) =>
            {
                self.answer_version(version, true)
            }
            // Another file's validator could match by chance.
            Standing::Stale(_) if self.load().seed.is_some() => {
                Decision::Fetch { needs_body: true }
            }
            Standing::Stale(version) => {
                let is_held = self
                    .source
                    .fetched
                    .as_ref()
                    .is_some_and(|held| held.original.version.id == version.id);
                Decision::Fetch {
                    needs_body: !(has_picture || is_held || self.may_find_on_disk(version)),
                }
            }
            Standing::Unknown => self.fetch_unless_cache_only(),
        }
    }

    fn decide_original(&self, is_for_stale: bool, too_short: Option<(Version, usize)>) -> Decision {
        let version = match (is_for_stale, &self.source.proven, self.standing()) {
            (true, Some(version), _) | (false, _, Standing::Current(version)) => version,
            (true, None, _) => return self.not_cached(),
            (false, ..) => return self.fetch_unless_cache_only(),
        };
        let must_be_cached = is_for_stale || self.is_cache_only();
        let reads_originals = self.client.demand.disk.reads_originals();
        let may_use = |original: &Original| match original.origin {
            Origin::DataCache => reads_originals,
            _ => !must_be_cached || (reads_originals && self.source.on_disk.has_original(original)),
        };
        let suffices = |original: &Original| {
            let length = original.content.bytes.len();
            let is_too_short =
                too_short.is_some_and(|(of, tried)| of == version.id && length <= tried);
            let has_ranges = (original.content.ranges.as_ref())
                .is_none_or(|ranges| ranges.served_results.contains(&self.load().keys.result));
            original.is_whole()
                || (matches!(self.load().output, Output::Image | Output::SourceInfo)
                    && has_ranges
                    && !is_too_short)
        };
        let usable = || {
            self.source.originals().filter(|held| held.version.id == version.id && may_use(held))
        };
        if let Some(original) = usable().find(|original| suffices(original)) {
            return Decision::Answer(Answer::Original(original.clone()));
        }
        match (&self.source.on_disk, &self.client.check) {
            (OnDisk::Record(record, OriginalOnDisk::Maybe | OriginalOnDisk::Yes), _)
                if reads_originals
                    && record.version == version.id
                    && !usable().any(|held| held.is_described_by(record)) =>
            {
                Decision::ReadOriginal
            }
            _ if must_be_cached => self.not_cached(),
            (_, Check::Unreachable(error)) => Decision::Answer(Answer::Failed(error.clone())),
            _ => Decision::Fetch { needs_body: true },
        }
    }

    fn standing(&self) -> Standing<'_> {
        if self.is_cache_only() && !self.load().is_local() {
            let cached = self.source.proven.as_ref().filter(|version| !version.is_no_store());
            return cached.map_or(Standing::Unknown, Standing::Current);
        }
        let Some(version) = &self.source.newest else { return Standing::Unknown };
        match self.client.check {
            Check::Passed => Standing::Current(version),
            _ if version.is_no_store() => Standing::Unknown,
            Check::Unreachable(_) => Standing::Current(version),
            Check::NotMade if is_fresh(self.load(), version, self.now) => {
                Standing::Current(version)
            }
            Check::NotMade => Standing::Stale(version),
        }
    }

    fn answer_version(&self, version: &Arc<KnownVersion>, is_stale: bool) -> Decision {
        let reads_results =
            self.client.demand.disk.reads_results() && self.load().output == Output::Image;
        let mut queued = self.source.writes.results.iter();
        let result = match queued
            .find(|(key, of, _)| *key == self.load().keys.result && *of == version.id)
        {
            _ if !reads_results || !self.source.on_disk.has_version(version) => ResultOnDisk::No,
            Some((.., result)) => ResultOnDisk::Queued(result.clone()),
            None => ResultOnDisk::Maybe,
        };
        Decision::Answer(Answer::Version(VersionAnswer {
            version: version.clone(),
            is_stale,
            result,
        }))
    }

    /// Seeds go one at a time and in order, or each would keep replacing the other's version.
    fn is_behind_another_seed(&self) -> bool {
        let mut older = self.source.clients.range(..self.job);
        self.load().seed.is_some() && older.any(|(_, client)| client.demand.load.seed.is_some())
    }

    fn may_find_on_disk(&self, version: &KnownVersion) -> bool {
        self.client.demand.disk.reads_anything() && self.source.on_disk.has_version(version)
    }

    fn fetch_unless_cache_only(&self) -> Decision {
        if self.is_cache_only() { self.not_cached() } else { Decision::Fetch { needs_body: true } }
    }

    fn is_cache_only(&self) -> bool {
        self.load().only_from_cache
            || (self.policy == DownloadPolicy::CacheOnly && !self.load().is_local())
    }

    fn not_cached(&self) -> Decision {
        let error = match self.load().only_from_cache {
            true => Error::new(
                ErrorKind::NotCached,
                "it is not cached, and the request allows nothing else",
            ),
            // It is retried when the network gets cheaper.
            false => Error::new(
                ErrorKind::NotCached,
                "it is not cached, and downloads are off on this network",
            )
            .with_temporary(true),
        };
        Decision::Answer(Answer::Failed(error))
    }

    fn load(&self) -> &Load {
        &self.client.demand.load
    }
}
