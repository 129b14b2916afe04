//! The order in which waiting work starts.

/// The order in which waiting work starts: highest first, then oldest first. Work that has
/// started is not interrupted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Priority {
    /// Not on screen yet.
    Low,
    /// The default.
    #[default]
    Normal,
    /// Ahead of ordinary loads.
    High,
    /// Ahead of everything.
    Immediate,
}

impl Priority {
    pub(crate) const ALL: [Self; 4] = [Self::Low, Self::Normal, Self::High, Self::Immediate];

    pub(crate) fn raised(self) -> Self {
        Self::ALL.get(self as usize + 1).copied().unwrap_or(self)
    }
}
