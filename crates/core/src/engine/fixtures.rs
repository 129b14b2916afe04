//! What the unit tests of the parts share. Each drives one part by hand, without the others.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use async_trait::async_trait;

use super::config::EngineSettings;
use super::context::Context;
use super::ids::PartId;
use super::keys::{Keys, source_digest};
use super::load::{FetchPlan, Load};
use crate::decode::DecodeOptions;
use crate::error::Error;
use crate::fetch::{Body, FetchRequest, Fetched, Fetcher};
use crate::freshness::Freshness;
use crate::options::{DiskStrategy, Output, RequestOptions};
use crate::record::Version;
use crate::source::Source;
use crate::target::TargetId;
use crate::version::{AgeRule, KnownVersion, Validity};

pub(super) fn context() -> Context {
    let mut cx = Context::new(&EngineSettings::default());
    cx.now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000);
    cx
}

/// The main part of a new target.
pub(super) fn part() -> PartId {
    PartId { target: TargetId::new(), index: 0 }
}

/// A load of the one URL that these tests know.
pub(super) fn load(strategy: DiskStrategy) -> Arc<Load> {
    let source = Source::url("https://example.org/a.png");
    let decode = DecodeOptions::default();
    let request = FetchRequest::new(&source);
    Arc::new(Load {
        keys: Keys::new(source_digest(&source, None, true), &RequestOptions::new(), &decode),
        fetch: Some(FetchPlan {
            fetcher: Arc::new(NeverRun),
            request,
            origin: Some("example.org".into()),
        }),
        source,
        decode,
        output: Output::Image,
        disk: strategy.into(),
        age_rule: AgeRule::default(),
        seed: None,
        uses_memory: true,
        only_from_cache: false,
        wants_previews: false,
    })
}

/// What a server says of a picture that must be checked before each use.
pub(super) fn no_cache() -> Freshness {
    Freshness { lifetime: Some(Duration::ZERO), validator: Some("tag".into()), no_store: false }
}

pub(super) fn version(id: u128) -> Arc<KnownVersion> {
    let validity =
        Validity { checked_at: SystemTime::UNIX_EPOCH, freshness: no_cache(), is_local: false };
    Arc::new(KnownVersion::new(Version(id), validity))
}

struct NeverRun;

#[async_trait]
impl Fetcher for NeverRun {
    fn handles(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, _: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        unreachable!("only a driver runs a fetcher")
    }
}
