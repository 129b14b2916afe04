//! What a transformation is given beside its picture.

use std::fmt;

use super::resources::Resources;
use crate::buffer::Buffer;
use crate::error::Error;
use crate::limits::Limits;
use crate::size::Size;

/// What a [`Transformation`](crate::Transformation) is given beside its picture.
/// [`DecodeRequest::transform_context`](crate::DecodeRequest::transform_context) makes one.
#[derive(Clone, Copy)]
pub struct TransformContext<'a> {
    pub(super) size: Option<Size>,
    pub(super) resources: &'a Resources,
}

impl TransformContext<'_> {
    /// The request's size, if it has one.
    pub fn size(&self) -> Option<Size> {
        self.size
    }

    /// The limits that apply.
    pub fn limits(&self) -> &Limits {
        &self.resources.limits
    }

    /// As [`DecodeRequest::reserve`](crate::DecodeRequest::reserve).
    pub fn reserve(&self, bytes: u64) -> Result<(), Error> {
        self.resources.reserve(bytes)
    }

    /// As [`DecodeRequest::buffer`](crate::DecodeRequest::buffer).
    pub fn buffer(&self, length: usize) -> Buffer {
        self.resources.buffer(length)
    }

    /// As [`DecodeRequest::check_cancelled`](crate::DecodeRequest::check_cancelled).
    pub fn check_cancelled(&self) -> Result<(), Error> {
        self.resources.check_cancelled()
    }
}

impl fmt::Debug for TransformContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TransformContext").field("size", &self.size).finish_non_exhaustive()
    }
}
