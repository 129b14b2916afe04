//! What a decoder is asked for.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use super::DecodeOptions;
use super::allowance::{Allowance, DecodeMemory};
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
    is_prefix: bool,
    verifies: bool,
    limits: Limits,
    pool: Option<Arc<dyn BufferPool>>,
    allowance: Allowance,
    cancel: Cancel,
}

impl DecodeRequest {
    /// A request with the default limits and no pool, to test a decoder without a loader.
    pub fn new(bytes: impl Into<Bytes>, options: DecodeOptions) -> Self {
        Self {
            bytes: bytes.into(),
            options,
            file: None,
            is_prefix: false,
            verifies: true,
            limits: Limits::default(),
            pool: None,
            allowance: Allowance::default(),
            cancel: Cancel::default(),
        }
    }

    /// Sets the [`limits`](Self::limits).
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets the pool behind [`buffer`](Self::buffer).
    #[must_use]
    pub fn with_pool(self, pool: Arc<dyn BufferPool>) -> Self {
        Self { pool: Some(pool), ..self }
    }

    /// Sets the [`file`](Self::file).
    #[must_use]
    pub fn with_file(self, file: Option<Arc<Path>>) -> Self {
        Self { file, ..self }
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

    pub(crate) fn sharing(self, memory: Arc<DecodeMemory>, cancel: Cancel) -> Self {
        Self { allowance: Allowance::new(memory), cancel, ..self }
    }

    /// The same request for later work: not cancelled, and with no memory reserved.
    pub(super) fn renewed(&self) -> Self {
        Self {
            bytes: self.bytes.clone(),
            options: self.options.clone(),
            file: self.file.clone(),
            pool: self.pool.clone(),
            allowance: Allowance::new(self.allowance.memory.clone()),
            cancel: Cancel::default(),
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

    /// The result that is wanted.
    pub fn options(&self) -> &DecodeOptions {
        &self.options
    }

    /// The limits that apply.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// Declares working memory before allocating it, until the request is dropped. The first call
    /// waits while other decodes use the room, so make it cover all that can be foreseen.
    ///
    /// # Errors
    /// If this decode alone is past [`Limits::decode_bytes`], or it was cancelled meanwhile.
    pub fn reserve(&self, bytes: u64) -> Result<(), Error> {
        self.allowance.reserve(bytes, self.limits.decode_bytes)?;
        self.check_cancelled()
    }

    /// `length` zeros from the pixel pool.
    pub fn buffer(&self, length: usize) -> Buffer {
        Buffer::zeroed(self.pool.as_ref(), length)
    }

    /// Fails once nobody wants the result. Cheap enough to call for every row.
    pub fn check_cancelled(&self) -> Result<(), Error> {
        match self.cancel.is_raised() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        }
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
