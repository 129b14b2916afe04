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
    /// Reads both. Writes the originals of remote sources, and the still results of local sources
    /// and of remote ones that have four or more times the result's pixels.
    #[default]
    Automatic,
}

impl DiskStrategy {
    pub(crate) fn reads_originals(self) -> bool {
        matches!(self, Self::Data | Self::All | Self::Automatic)
    }

    pub(crate) fn reads_results(self) -> bool {
        matches!(self, Self::Resource | Self::All | Self::Automatic)
    }

    pub(crate) fn stores_original(self, local: bool) -> bool {
        self == Self::Data || (self.reads_originals() && !local)
    }

    pub(crate) fn stores_still(self, local: bool, source_pixels: u64, result_pixels: u64) -> bool {
        match self {
            Self::Automatic => local || source_pixels / 4 >= result_pixels,
            other => other.reads_results(),
        }
    }

    /// An animation's result is its original bytes, which are not worth keeping twice.
    pub(crate) fn stores_animation(self, local: bool) -> bool {
        self == Self::Resource || (self == Self::All && local)
    }
}
