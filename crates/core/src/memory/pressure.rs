//! The system's requests for memory.

/// How badly the system wants memory back. These are Android's levels, mildest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TrimLevel {
    /// 5: nothing is given back.
    RunningModerate,
    /// 10: nothing is given back.
    RunningLow,
    /// 15: the cache and the pools drop to half their budgets.
    RunningCritical,
    /// 20: as before, and the pixel pool is emptied.
    UiHidden,
    /// 40: the cache and the pools are emptied.
    Background,
    /// 60: as before, and loads pause if the loader was built to.
    Moderate,
    /// 80: the cache and the pools are emptied.
    Complete,
}

impl TrimLevel {
    /// The level for a number from Android's `onTrimMemory`, rounded down.
    pub const fn from_android(level: i32) -> Self {
        match level {
            ..10 => Self::RunningModerate,
            10..15 => Self::RunningLow,
            15..20 => Self::RunningCritical,
            20..40 => Self::UiHidden,
            40..60 => Self::Background,
            60..80 => Self::Moderate,
            80.. => Self::Complete,
        }
    }
}

/// Something that gives memory back. It may be called on any thread.
pub trait MemoryCallbacks: Send + Sync {
    /// The system wants memory.
    fn on_trim_memory(&self, level: TrimLevel);

    /// The system is out of memory. Default: a trim at [`TrimLevel::Complete`].
    fn on_low_memory(&self) {
        self.on_trim_memory(TrimLevel::Complete);
    }
}
