//! What the network costs the user, and what may be downloaded over it.

/// What the current network costs the user, as the system reports it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NetworkCost {
    /// Data is free, as on most Wi-Fi, or nobody has said otherwise.
    #[default]
    Unmetered,
    /// Data is paid for, as on a mobile network.
    Metered,
    /// Data is paid for, and the user has asked applications to save it.
    DataSaver,
}

/// Which downloads run while the network has some [`NetworkCost`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DownloadPolicy {
    /// All of them.
    #[default]
    Everything,
    /// Preloads and [`download`](crate::Request::download)s wait for a cheaper network, unless they
    /// were given a priority above `Low`, or a target or a future wants the same picture.
    HoldPreloads,
    /// None. Cached pictures show, stale or not. Other remote loads fail with
    /// [`NotCached`](crate::ErrorKind::NotCached), and are retried when the policy allows them.
    CacheOnly,
}
