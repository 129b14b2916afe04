//! What a job reads from and writes to the disk cache.

use crate::decode::{DecodeOptions, Transform};
use crate::options::DiskStrategy;
use crate::size::Size;

/// The disk strategies of all who share a job. It does whatever any of them asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct DiskPolicy(u8);

/// What decides whether a still result is quicker to read than to make again.
pub(super) struct StillResult<'a> {
    pub(super) size: Size,
    pub(super) source_size: Size,
    pub(super) options: &'a DecodeOptions,
    pub(super) is_local: bool,
    /// Whether its source was never read whole, as for a video, so that only the result can be kept.
    pub(super) has_no_original: bool,
}

/// Up to this many pixels, a stored result costs next to nothing.
const SMALL_RESULT_PIXELS: u64 = 512 * 512;

impl From<DiskStrategy> for DiskPolicy {
    fn from(strategy: DiskStrategy) -> Self {
        Self(1 << strategy as u8)
    }
}

impl DiskPolicy {
    pub(super) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    fn has_any(self, strategies: &[DiskStrategy]) -> bool {
        strategies.iter().any(|&strategy| self.0 & Self::from(strategy).0 != 0)
    }

    pub(super) fn reads_originals(self) -> bool {
        self.has_any(&[DiskStrategy::Data, DiskStrategy::All, DiskStrategy::Automatic])
    }

    pub(super) fn reads_results(self) -> bool {
        self.has_any(&[DiskStrategy::Resource, DiskStrategy::All, DiskStrategy::Automatic])
    }

    pub(super) fn reads_anything(self) -> bool {
        self.reads_originals() || self.reads_results()
    }

    pub(super) fn stores_original(self, is_local: bool) -> bool {
        self.has_any(&[DiskStrategy::Data]) || (self.reads_originals() && !is_local)
    }

    /// An animation's result is its original bytes, which are not worth keeping twice.
    pub(super) fn stores_animation(self, is_local: bool) -> bool {
        self.has_any(&[DiskStrategy::Resource]) || (self.has_any(&[DiskStrategy::All]) && is_local)
    }

    pub(super) fn stores_still(self, result: &StillResult<'_>) -> bool {
        self.has_any(&[DiskStrategy::Resource, DiskStrategy::All])
            || (self.has_any(&[DiskStrategy::Automatic]) && result.is_worth_keeping())
    }
}

impl StillResult<'_> {
    /// Reading stored pixels takes about as long as decoding as many from a photograph, so a result
    /// pays only if it is much smaller than its source or took other work to make.
    fn is_worth_keeping(&self) -> bool {
        let is_slow = |step: &Transform| matches!(step, Transform::Blur(_) | Transform::Custom(_));
        let is_much_smaller = self.source_size.area() / 4 >= self.size.area();
        let was_slow = self.options.transforms.iter().any(is_slow);
        is_much_smaller
            || self.has_no_original
            || (self.is_local && (was_slow || self.size.area() <= SMALL_RESULT_PIXELS))
    }
}
