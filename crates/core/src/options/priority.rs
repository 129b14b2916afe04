//! The order in which waiting work starts.

/// The order in which waiting work starts: highest first, then oldest first.
///
/// `Low` work never takes the last connection, disk read or decoding thread, and its decode is
/// begun again later if more urgent work needs the thread. So is any other decode for the sake of
/// an `Immediate` one. A download that has started is not interrupted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Priority {
    /// Not on screen yet. A preload at this priority ranks below a target or a future at it.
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
