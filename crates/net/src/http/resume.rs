//! Asking for the rest of a body, and making sure that it is the rest of the same one.

use std::time::Duration;

use alight_core::{Body, Freshness, Header};

use super::caching::{Validator, date};
use super::response::HttpResponse;

const NO_STORE: &str = "no-store";
const EXPIRES: &str = "expires";
const LASTS: &str = "lasts";

/// The text by which the rest of this response can be asked for, if that is safe. It is a word for
/// the freshness and then the validator.
pub(super) fn token(
    response: &HttpResponse,
    url_hash: &str,
    freshness: &Freshness,
) -> Option<String> {
    let validator = Validator::of(response, url_hash).filter(|found| is_strong(found, response))?;
    let has_ranges =
        response.status == 206 || response.list("accept-ranges").any(|unit| unit == "bytes");
    let keeping = match freshness {
        Freshness { no_store: true, .. } => NO_STORE,
        Freshness { lifetime: Some(_), .. } => EXPIRES,
        _ => LASTS,
    };
    has_ranges.then(|| format!("{keeping} {validator}"))
}

/// Whether equal validators mean equal bytes. A recent date could cover two changes.
fn is_strong(validator: &Validator, response: &HttpResponse) -> bool {
    const SETTLED: Duration = Duration::from_secs(60);
    if validator.is_etag() {
        return !validator.value.starts_with(['W', 'w']) || validator.value.get(1..2) != Some("/");
    }
    let dates = date(response, "date").zip(date(response, "last-modified"));
    dates
        .is_some_and(|(sent, changed)| sent.duration_since(changed).is_ok_and(|age| age >= SETTLED))
}

/// A request for the bytes that an earlier exchange did not get.
pub(super) struct Resume {
    pub(super) offset: u64,
    /// Whether the start is in the body already, because this same fetch received it.
    pub(super) is_in_body: bool,
    length: Option<u64>,
    keeping: String,
    validator: Validator,
}

impl Resume {
    /// `None` if `body` has no start that can be continued at this URL.
    pub(super) fn of(body: &Body, url_hash: &str) -> Option<Self> {
        let kept = body.resume_point();
        let is_in_body = kept.is_none();
        let (token, offset, length) = match kept {
            Some(point) => (point.token, point.offset, point.length),
            None => {
                (body.info().resume_token.clone()?, body.bytes().len() as u64, body.info().length)
            }
        };
        let (keeping, validator) = token.split_once(' ').filter(|_| offset > 0)?;
        let validator = Validator::parse(validator, url_hash)?;
        Some(Self { offset, is_in_body, length, keeping: keeping.into(), validator })
    }

    pub(super) fn conditions(&self) -> [Header; 2] {
        let range = format!("bytes={}-", self.offset);
        [Header::new("Range", range), Header::new("If-Range", &self.validator.value)]
    }

    /// The whole length, if a 206 is exactly the rest. Some servers honour `Range` but not `If-Range`.
    pub(super) fn check(&self, response: &HttpResponse) -> Option<u64> {
        let range = ContentRange::of(response)?;
        let total = range.total.or(self.length)?;
        let is_the_rest = (range.start, range.end) == (self.offset, total)
            && self.length.is_none_or(|length| length == total)
            && self.validator.is_repeated_by(response);
        is_the_rest.then_some(total)
    }

    /// A 206 that leaves out the first response's caching rules does not lift them.
    pub(super) fn restrict(&self, freshness: &mut Freshness) {
        freshness.no_store |= self.keeping == NO_STORE;
        if self.keeping != LASTS {
            freshness.lifetime.get_or_insert_default();
        }
    }
}

/// The length of a 206 that holds the whole body.
pub(super) fn whole_length(response: &HttpResponse) -> Option<u64> {
    let range = ContentRange::of(response)?;
    range.total.filter(|&total| (range.start, range.end) == (0, total))
}

/// Some servers send the part that was asked for under a plain 200.
pub(super) fn lacks_start(response: &HttpResponse) -> bool {
    ContentRange::of(response).is_some_and(|range| range.start > 0)
}

/// The part of a body that a response says it holds.
struct ContentRange {
    start: u64,
    /// Just past the last byte.
    end: u64,
    total: Option<u64>,
}

impl ContentRange {
    fn of(response: &HttpResponse) -> Option<Self> {
        let text = response.list("content-range").next()?;
        let (span, total) =
            text.strip_prefix("bytes")?.trim_start_matches([' ', '=']).split_once('/')?;
        let (first, last) = span.split_once('-')?;
        let start = first.parse().ok()?;
        let last: u64 = last.parse().ok()?;
        let total = if total == "*" { None } else { Some(total.parse().ok()?) };
        (start <= last).then_some(Self { start, end: last.checked_add(1)?, total })
    }
}
