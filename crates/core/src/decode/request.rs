//! What a decoder is asked for.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::reservation::{DecodeMemory, Reservation};
use super::resources::Resources;
use super::{DecodeOptions, Excerpt, TransformContext};
use crate::buffer::{Buffer, BufferPool};
use crate::bytes::Bytes;
use crate::cancel::Cancel;
use crate::error::Error;
use crate::limits::Limits;

/// The bytes to decode, the result that is wanted, and the memory to do it with.
pub struct DecodeRequest {
    bytes: Bytes,
    options: DecodeOptions,
    file: Option<Arc<Path>>,
    excerpt: Option<Arc<Excerpt>>,
    is_prefix: bool,
    verifies: bool,
    is_all_received: bool,
    resources: Resources,
}

impl DecodeRequest {
    /// A request with the default limits and no pool, to test a decoder without a loader.
    pub fn new(bytes: impl Into<Bytes>, options: DecodeOptions) -> Self {
        Self {
            bytes: bytes.into(),
            options,
            file: None,
            excerpt: None,
            is_prefix: false,
            verifies: true,
            is_all_received: false,
            resources: Resources::default(),
        }
    }

    /// Sets the [`limits`](Self::limits).
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.resources.limits = limits;
        self
    }

    /// Sets the pool behind [`buffer`](Self::buffer).
    #[must_use]
    pub fn with_pool(mut self, pool: Arc<dyn BufferPool>) -> Self {
        self.resources.pool = Some(pool);
        self
    }

    /// Sets the [`file`](Self::file).
    #[must_use]
    pub fn with_file(self, file: Option<Arc<Path>>) -> Self {
        Self { file, ..self }
    }

    /// Sets the [`excerpt`](Self::excerpt).
    #[must_use]
    pub fn with_excerpt(self, excerpt: Option<Arc<Excerpt>>) -> Self {
        Self { excerpt, ..self }
    }

    /// Sets [`is_prefix`](Self::is_prefix).
    #[must_use]
    pub fn with_prefix(self, is_prefix: bool) -> Self {
        Self { is_prefix, ..self }
    }

    /// Sets [`verifies`](Self::verifies).
    #[must_use]
    pub fn with_verifying(self, verifies: bool) -> Self {
        Self { verifies, ..self }
    }

    /// Sets [`is_all_received`](Self::is_all_received).
    #[must_use]
    pub fn with_all_received(self, is_all_received: bool) -> Self {
        Self { is_all_received, ..self }
    }

    /// Makes it one of a loader's decodes, which share `memory`.
    pub(crate) fn sharing(
        mut self,
        memory: Arc<DecodeMemory>,
        cancel: Cancel,
        is_background: bool,
    ) -> Self {
        self.resources.reservation = Reservation::new(memory, cancel, is_background);
        self
    }

    /// The same request for later work: not cancelled, and with no memory reserved.
    pub(super) fn renewed(&self) -> Self {
        Self {
            bytes: self.bytes.clone(),
            options: self.options.clone(),
            file: self.file.clone(),
            excerpt: self.excerpt.clone(),
            resources: self.resources.renewed(),
            ..*self
        }
    }

    /// The encoded picture.
    pub fn bytes(&self) -> &Bytes {
        &self.bytes
    }

    /// The file to open, if [`Decoder::opens_file`](crate::Decoder::opens_file) asked for it.
    /// The bytes are then only its start.
    pub fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// The ranges that [`Decoder::needs`](crate::Decoder::needs) asked for, if only those were
    /// fetched. The bytes are then only the file's start.
    pub fn excerpt(&self) -> Option<&Excerpt> {
        self.excerpt.as_deref()
    }

    /// Whether the bytes stop early on purpose: for a preview, or because
    /// [`Decoder::prefix_suffices`](crate::Decoder::prefix_suffices) accepted them.
    pub fn is_prefix(&self) -> bool {
        self.is_prefix
    }

    /// Whether success vouches for all the bytes, because they will be cached or handed out. If not,
    /// a decoder need not look for faults in data that the result does not use. Default: `true`.
    pub fn verifies(&self) -> bool {
        self.verifies
    }

    /// Whether the source is known to have no more bytes than these: it is local, or as long as its
    /// server declared. If not, an early end may be a broken transfer. Default: `false`.
    pub fn is_all_received(&self) -> bool {
        self.is_all_received
    }

    /// The result that is wanted.
    pub fn options(&self) -> &DecodeOptions {
        &self.options
    }

    /// The limits that apply.
    pub fn limits(&self) -> &Limits {
        &self.resources.limits
    }

    /// Declares working memory before allocating it, until the request is dropped. It waits while
    /// other decodes use the room, so make the first call cover all that can be foreseen.
    ///
    /// # Errors
    /// If this decode alone is past [`Limits::decode_bytes`], or it was cancelled meanwhile.
    pub fn reserve(&self, bytes: u64) -> Result<(), Error> {
        self.resources.reserve(bytes)
    }

    /// `length` zeros from the pixel pool.
    pub fn buffer(&self, length: usize) -> Buffer {
        self.resources.buffer(length)
    }

    /// Fails once nobody wants the result. Cheap enough to call for every row.
    pub fn check_cancelled(&self) -> Result<(), Error> {
        self.resources.check_cancelled()
    }

    /// The part of this request that a [`Transformation`](crate::Transformation) gets.
    pub fn transform_context(&self) -> TransformContext<'_> {
        TransformContext { size: self.options.size, resources: &self.resources }
    }
}

impl fmt::Debug for DecodeRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DecodeRequest")
            .field("bytes", &self.bytes)
            .field("options", &self.options)
            .finish_non_exhaustive()
    }
}
