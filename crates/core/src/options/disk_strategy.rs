//! What a load reads from and writes to the disk cache.

/// What a load reads from and writes to the disk cache. "Data" is the original bytes, and a
/// "resource" is the resized and transformed result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DiskStrategy {
    /// Neither reads nor writes.
    None,
    /// Reads and writes originals only.
    Data,
    /// Reads and writes results only.
    Resource,
    /// Reads both. Writes results, and the originals of remote sources.
    All,
    /// Reads both. Writes the originals of remote sources, and the still results that are quicker
    /// to read than to make again: those with at most a quarter of their source's pixels, and those
    /// of local sources that are small, blurred, changed by your own transformation, or from a video.
    #[default]
    Automatic,
}

impl DiskStrategy {
    pub(crate) fn reads_originals(self) -> bool {
        matches!(self, Self::Data | Self::All | Self::Automatic)
    }
}
