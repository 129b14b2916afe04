//! What an image knows about the file that it was made from.

use std::sync::Arc;

use crate::size::Size;

/// The facts about a picture as its source has it, before any resizing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceInfo {
    /// The picture's own size, upright.
    pub size: Size,
    /// Its format, such as `image/jpeg`. `None` if its decoder does not say, or it was given as pixels.
    pub media_type: Option<Arc<str>>,
    /// Whether the file ends early, so that some rows or frames are missing.
    pub is_incomplete: bool,
}
