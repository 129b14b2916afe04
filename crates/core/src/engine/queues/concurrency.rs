//! The limits on what runs at once.

/// How much work runs at once. A zero counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Concurrency {
    /// Decodes, each on a thread of its own. Animations have one more thread, so that no decode
    /// holds up their frames. Default: the number of cores, up to 4.
    pub decodes: usize,
    /// Reads of resized pictures from disk, and as many again of originals and files. Default: 2.
    pub disk_reads: usize,
    /// Downloads. A quarter of them is kept for origins that have none running. All those from an
    /// origin that multiplexes, as HTTP/2 does, count as one. Default: 24.
    pub downloads: usize,
    /// Downloads from one scheme, host and port, unless it multiplexes. Default: 6.
    pub downloads_per_origin: usize,
    /// Downloads in all, with each multiplexed one counted. Default: `None`, which is 256, or
    /// `downloads` if that has been changed.
    pub streams: Option<usize>,
    /// Downloads from one origin that multiplexes. Default: `None`, which is 100, or
    /// `downloads_per_origin` if that has been changed.
    pub streams_per_origin: Option<usize>,
}

const DOWNLOADS: usize = 24;
const DOWNLOADS_PER_ORIGIN: usize = 6;

impl Concurrency {
    /// The threads that disk reads and the one disk writer need between them.
    pub fn io_threads(&self) -> usize {
        2 * self.disk_reads.max(1) + 1
    }

    /// The threads that decodes and animations need between them.
    pub fn decode_pool_threads(&self) -> usize {
        self.decodes.max(1).saturating_add(1)
    }

    pub(super) fn stream_limit(&self) -> usize {
        let default = if self.downloads == DOWNLOADS { 256 } else { self.downloads };
        self.streams.unwrap_or(default).max(1)
    }

    pub(super) fn stream_limit_per_origin(&self) -> usize {
        let is_default = self.downloads_per_origin == DOWNLOADS_PER_ORIGIN;
        let default = if is_default { 100 } else { self.downloads_per_origin };
        self.streams_per_origin.unwrap_or(default).max(1)
    }
}

impl Default for Concurrency {
    fn default() -> Self {
        // More decoders than this take cores from drawing, and memory, for little gain.
        let decodes = std::thread::available_parallelism().map_or(1, usize::from).min(4);
        Self {
            decodes,
            disk_reads: 2,
            downloads: DOWNLOADS,
            downloads_per_origin: DOWNLOADS_PER_ORIGIN,
            streams: None,
            streams_per_origin: None,
        }
    }
}
