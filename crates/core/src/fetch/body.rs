//! Where a fetcher puts its bytes.

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{BodyInfo, BodyObserver, EarlyStop, Excerpting, Partial, ResumePoint};
use crate::buffer::{Buffer, BufferPool};
use crate::bytes::Bytes;
use crate::error::{Error, ErrorKind};
use crate::freshness::Freshness;
use crate::limits::Limits;
use crate::record::Remainder;

/// Receives a [`Fetcher`](crate::Fetcher)'s bytes. Writing through it brings the size limit,
/// progress, early previews and resuming.
///
/// A simple fetcher only calls [`append`](Self::append) or [`set`](Self::set).
#[derive(Default)]
pub struct Body {
    buffer: Buffer,
    whole: Option<Bytes>,
    pub(crate) info: BodyInfo,
    pub(crate) limits: Limits,
    pub(crate) file: Option<Arc<Path>>,
    pub(crate) pool: Option<Arc<dyn BufferPool>>,
    pub(crate) observer: Option<Box<dyn BodyObserver>>,
    pub(crate) kept: Option<Partial>,
    pub(crate) resumed: bool,
    pub(crate) early_stop: Option<EarlyStop>,
    pub(crate) excerpting: Excerpting,
}

impl Body {
    /// An empty body, to test a fetcher without a loader.
    pub fn new(limits: Limits) -> Self {
        Self { limits, ..Self::default() }
    }

    /// The body that the next attempt would get if this one ended here, to test resuming.
    #[must_use]
    pub fn interrupt(mut self) -> Self {
        Self { kept: self.take_partial(), ..Self::new(self.limits) }
    }

    /// Starts from the first byte, discarding anything received or kept.
    ///
    /// # Errors
    /// If the declared length is past the limit, or has to wait for memory. Return the error from
    /// `fetch`: the loader fetches again when there is room.
    pub fn begin(&mut self, info: BodyInfo) -> Result<(), Error> {
        if !self.may_become_excerpt(&info) {
            self.reserve_declared(info.length.unwrap_or(0))?;
        }
        self.buffer = Buffer::default();
        self.whole = None;
        self.kept = None;
        self.resumed = false;
        self.info = info;
        Ok(())
    }

    /// Where an earlier attempt stopped, if its bytes were kept, or where a decoder needs to read on.
    pub fn resume_point(&self) -> Option<ResumePoint> {
        let after_kept = self.kept.as_ref().map(|kept| ResumePoint {
            offset: kept.bytes.len() as u64,
            length: kept.remainder.total,
            token: kept.remainder.token.to_string(),
        });
        after_kept.or_else(|| self.excerpt_resume_point())
    }

    /// Goes on from the [`resume_point`](Self::resume_point). `info` describes the whole body.
    ///
    /// # Errors
    /// If there is no resume point, or the declared length is past the limit.
    pub fn resume(&mut self, info: BodyInfo) -> Result<(), Error> {
        if matches!(self.excerpting, Excerpting::Active { .. }) {
            self.info.freshness = info.freshness;
            return Ok(());
        }
        self.excerpting = Excerpting::Off;
        let missing = || Error::new(ErrorKind::InvalidInput, "there is no download to resume");
        let kept = self.kept.clone().ok_or_else(missing)?;
        self.begin(info)?;
        self.push(&kept.bytes)?;
        self.resumed = true;
        Ok(())
    }

    /// Adds the next bytes.
    ///
    /// # Errors
    /// If the body is past the limit, has to wait for memory, or the loader needs no more of it.
    /// Return the error from `fetch`.
    pub fn append(&mut self, chunk: &[u8]) -> Result<(), Error> {
        match self.excerpting {
            Excerpting::Undecided(_) => return self.append_to_undecided(chunk),
            Excerpting::Active { .. } => return self.append_to_excerpt(chunk),
            Excerpting::Off | Excerpting::Possible => {}
        }
        if let Some(whole) = self.whole.take() {
            self.push(&whole)?;
        }
        self.push(chunk)?;
        if let Some(observer) = &mut self.observer
            && let ControlFlow::Break(stop) =
                observer.on_bytes(&self.buffer, chunk.len(), &self.info)
        {
            self.early_stop = Some(stop);
            return Err(Error::cancelled());
        }
        Ok(())
    }

    /// Gives the whole body at once, without a copy.
    ///
    /// # Errors
    /// If it is past the limit.
    pub fn set(&mut self, bytes: impl Into<Bytes>, freshness: Freshness) -> Result<(), Error> {
        let bytes = bytes.into();
        self.limits.check_body(bytes.len() as u64)?;
        self.begin(BodyInfo { freshness, ..BodyInfo::default() })?;
        if let Some(observer) = &mut self.observer {
            let _ = observer.on_bytes(&bytes, bytes.len(), &self.info);
        }
        self.whole = Some(bytes);
        Ok(())
    }

    /// For a local file that starts with `head`: offers its path instead of its bytes. If this
    /// returns `true` a decoder will open the file itself, as for a video, and the body is complete.
    pub fn offer_file(&mut self, path: PathBuf, head: &[u8], freshness: Freshness) -> bool {
        let accepted = self.observer.as_ref().is_some_and(|observer| observer.opens_file(head))
            && self.set(head.to_vec(), freshness).is_ok();
        self.file = accepted.then(|| path.into());
        accepted
    }

    /// Says that the source's own origin carries many downloads on one connection, as HTTP/2 does.
    /// The loader then runs more of them at once.
    pub fn report_multiplexed(&self) {
        if let Some(observer) = &self.observer {
            observer.on_multiplexed();
        }
    }

    /// An empty buffer from the byte pool, to fill elsewhere and [`set`](Self::set).
    pub fn buffer(&self, capacity: usize) -> Buffer {
        match capacity {
            0 => Buffer::default(),
            _ => Buffer::with_capacity(self.pool.as_ref(), capacity),
        }
    }

    /// The bytes so far.
    pub fn bytes(&self) -> &[u8] {
        self.whole.as_deref().unwrap_or(&self.buffer)
    }

    /// What the fetcher said about the body.
    pub fn info(&self) -> &BodyInfo {
        &self.info
    }

    /// The limits that apply.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    fn push(&mut self, bytes: &[u8]) -> Result<(), Error> {
        let length = self.buffer.len() + bytes.len();
        self.limits.check_body(length as u64)?;
        if length > self.buffer.capacity() {
            self.grow(length)?;
        }
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }

    /// Makes room for `length` bytes: the declared length if there is one, else twice as much as before.
    fn grow(&mut self, length: usize) -> Result<(), Error> {
        // A declared length is only a claim, so it gets all its memory only once this much has come.
        const TRUSTED_BYTES: usize = 32 << 20;
        let most = usize::try_from(self.limits.body_bytes).unwrap_or(usize::MAX);
        let declared = self.info.length.and_then(|declared| usize::try_from(declared).ok());
        let capacity = match declared.filter(|&declared| declared >= length) {
            Some(declared) if length <= TRUSTED_BYTES => declared.min(TRUSTED_BYTES),
            Some(declared) => declared,
            None => {
                let doubled = self.buffer.capacity().saturating_mul(2).min(most).max(length);
                self.reserve(doubled, doubled.saturating_mul(2).min(most))?;
                doubled
            }
        };
        if self.buffer.capacity() == 0 {
            self.buffer = self.buffer(capacity.min(TRUSTED_BYTES));
        }
        let additional = capacity - self.buffer.len();
        self.buffer.try_reserve_exact(additional).map_err(|_| {
            Error::new(
                ErrorKind::Limit,
                format!("a body of {capacity} bytes is past the limit of the memory"),
            )
        })
    }

    /// Checks a declared length against the limit, and asks the loader for that much memory.
    pub(super) fn reserve_declared(&mut self, length: u64) -> Result<(), Error> {
        self.limits.check_body(length)?;
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        self.reserve(length, length)
    }

    /// Asks the loader for `bytes` of memory. If refused, the fetch waits until `on_retry` are free.
    pub(super) fn reserve(&mut self, bytes: usize, on_retry: usize) -> Result<(), Error> {
        if bytes == 0 || self.observer.as_mut().is_none_or(|observer| observer.reserve(bytes)) {
            return Ok(());
        }
        self.early_stop = Some(EarlyStop::NoRoom(on_retry));
        Err(Error::cancelled())
    }

    pub(crate) fn take_bytes(&mut self) -> Bytes {
        self.buffer.release_spare_capacity();
        self.whole.take().unwrap_or_else(|| Bytes::new(std::mem::take(&mut self.buffer)))
    }

    /// What a later attempt can go on from.
    pub(crate) fn take_partial(&mut self) -> Option<Partial> {
        let Some(token) = self.info.resume_token.take() else { return self.kept.take() };
        let bytes = self.take_bytes();
        let total = self.info.length;
        let has_rest = !bytes.is_empty() && total.is_none_or(|total| (bytes.len() as u64) < total);
        has_rest.then(|| Partial { bytes, remainder: Remainder { token: token.into(), total } })
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").field("received", &self.bytes().len()).finish_non_exhaustive()
    }
}
