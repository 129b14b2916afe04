//! Where a fetcher puts its bytes.

use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::buffer::{Buffer, BufferPool};
use crate::bytes::Bytes;
use crate::error::{Error, ErrorKind};
use crate::freshness::Freshness;
use crate::limits::Limits;
use crate::record::Remainder;

/// What is known about a body before its bytes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct BodyInfo {
    /// The length of the whole body, if known.
    pub length: Option<u64>,
    /// How long it may be reused.
    pub freshness: Freshness,
    /// Set this if the rest of exactly this version can be asked for later. The loader then keeps
    /// an interrupted body and hands the text back in a [`ResumePoint`]. It may be written to disk.
    pub resume_token: Option<String>,
}

/// Where an earlier attempt stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResumePoint {
    /// The number of bytes kept.
    pub offset: u64,
    /// That attempt's [`BodyInfo::length`].
    pub length: Option<u64>,
    /// That attempt's [`BodyInfo::resume_token`].
    pub token: String,
}

/// How far a download is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// Bytes so far, those of earlier attempts included.
    pub received: u64,
    /// Bytes in all, if known.
    pub total: Option<u64>,
}

/// The start of a body, and the way to its rest.
#[derive(Clone, Debug)]
pub(crate) struct Partial {
    pub(crate) bytes: Bytes,
    pub(crate) remainder: Remainder,
}

/// The loader's view of a body that is filling.
pub(crate) trait BodyObserver: Send + Sync {
    /// Breaks if these bytes are all that anyone needs.
    fn on_bytes(&mut self, bytes: &[u8], added: usize, info: &BodyInfo) -> ControlFlow<()>;
    fn opens_file(&self, head: &[u8]) -> bool;
    fn on_multiplexed(&self) {}
}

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
    pub(crate) enough: bool,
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
    /// If the declared length is past the limit.
    pub fn begin(&mut self, info: BodyInfo) -> Result<(), Error> {
        // A declared length is only a claim, so it does not get all the memory it asks for.
        const MOST_RESERVED: u64 = 32 << 20;
        self.limits.check_body(info.length.unwrap_or(0))?;
        self.buffer = self.buffer(info.length.unwrap_or(0).min(MOST_RESERVED) as usize);
        (self.whole, self.kept, self.resumed, self.info) = (None, None, false, info);
        Ok(())
    }

    /// Where an earlier attempt stopped, if its bytes were kept.
    pub fn resume_point(&self) -> Option<ResumePoint> {
        self.kept.as_ref().map(|kept| ResumePoint {
            offset: kept.bytes.len() as u64,
            length: kept.remainder.total,
            token: kept.remainder.token.to_string(),
        })
    }

    /// Goes on from the [`resume_point`](Self::resume_point). `info` describes the whole body.
    ///
    /// # Errors
    /// If there is no resume point, or the declared length is past the limit.
    pub fn resume(&mut self, info: BodyInfo) -> Result<(), Error> {
        let missing = || Error::new(ErrorKind::InvalidInput, "there is no download to resume");
        let kept = self.kept.take().ok_or_else(missing)?;
        self.begin(info)?;
        self.buffer.extend_from_slice(&kept.bytes);
        self.resumed = true;
        Ok(())
    }

    /// Adds the next bytes.
    ///
    /// # Errors
    /// If the body is past the limit, or the loader has all it needs. Return the error from `fetch`.
    pub fn append(&mut self, chunk: &[u8]) -> Result<(), Error> {
        if let Some(whole) = self.whole.take() {
            self.buffer.extend_from_slice(&whole);
        }
        self.limits.check_body((self.buffer.len() + chunk.len()) as u64)?;
        self.buffer.extend_from_slice(chunk);
        if let Some(observer) = &mut self.observer
            && observer.on_bytes(&self.buffer, chunk.len(), &self.info).is_break()
        {
            self.enough = true;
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

    pub(crate) fn take_bytes(&mut self) -> Bytes {
        self.whole.take().unwrap_or_else(|| Bytes::new(std::mem::take(&mut self.buffer)))
    }

    /// What a later attempt can go on from.
    pub(crate) fn take_partial(&mut self) -> Option<Partial> {
        let Some(token) = self.info.resume_token.take() else { return self.kept.take() };
        self.buffer.shrink_to_fit();
        let (bytes, total) = (self.take_bytes(), self.info.length);
        let has_rest = !bytes.is_empty() && total.is_none_or(|total| (bytes.len() as u64) < total);
        has_rest.then(|| Partial { bytes, remainder: Remainder { token: token.into(), total } })
    }
}

impl fmt::Debug for Body {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Body").field("received", &self.bytes().len()).finish_non_exhaustive()
    }
}
