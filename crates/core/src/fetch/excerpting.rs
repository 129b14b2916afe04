//! A body that keeps only the ranges that a decoder needs, and skips the rest by resuming further on.
//!
//! | The body is | On | Becomes |
//! |---|---|---|
//! | `Possible` | a large, resumable body beginning | `Undecided` |
//! | `Undecided` | its first bytes, if their decoder can use ranges | `Active` |
//! | `Undecided` | any other first bytes | `Off`: the whole body is reserved and fetched |
//! | `Active` | a range further on being needed | `Active`, after a fetch that resumes there |
//! | `Active` | the whole file being needed, or the server starting over | `Off` |

use std::ops::Range;

use super::{Body, BodyInfo, EarlyStop, ResumePoint};
use crate::decode::{Excerpt, Needed};
use crate::error::Error;

/// A smaller file is fetched whole, so that it is cached for every size and frame.
const LEAST_FILE_BYTES: u64 = 4 << 20;
/// Enough to tell a format.
pub(crate) const START_BYTES: usize = 512;
/// Reading through a shorter gap is quicker than another request.
const LEAST_GAP: u64 = 256 << 10;
/// A file that takes more jumps than this is fetched whole.
const MOST_PIECES: usize = 16;

/// Whether a body is, or may become, an excerpt.
#[derive(Default)]
pub(crate) enum Excerpting {
    #[default]
    Off,
    Possible,
    /// With the bytes so far.
    Undecided(Vec<u8>),
    Active {
        excerpt: Excerpt,
        /// The range that is being waited for.
        wanted: Range<u64>,
    },
}

impl Body {
    /// Called when a body starts from its first byte. Says whether its declared length is to be
    /// neither checked nor reserved yet.
    pub(super) fn may_become_excerpt(&mut self, info: &BodyInfo) -> bool {
        let is_open = matches!(self.excerpting, Excerpting::Possible | Excerpting::Undecided(_));
        let can_skip = info.resume_token.is_some()
            && info.length.is_some_and(|length| length >= LEAST_FILE_BYTES);
        self.excerpting =
            if is_open && can_skip { Excerpting::Undecided(Vec::new()) } else { Excerpting::Off };
        is_open && can_skip
    }

    /// Holds the first bytes back until their decoder can be asked.
    pub(super) fn append_to_undecided(&mut self, chunk: &[u8]) -> Result<(), Error> {
        let Excerpting::Undecided(start) = &mut self.excerpting else { return Ok(()) };
        start.extend_from_slice(chunk);
        if start.len() < START_BYTES {
            return Ok(());
        }
        let start = std::mem::take(start);
        let length = self.info.length.unwrap_or(0);
        let first = Excerpt::new(length, start.clone());
        if self
            .observer
            .as_mut()
            .is_none_or(|observer| observer.needs(&first) == Needed::Everything)
        {
            self.excerpting = Excerpting::Off;
            self.reserve_declared(length)?;
        } else {
            self.excerpting =
                Excerpting::Active { excerpt: Excerpt::new(length, Vec::new()), wanted: 0..0 };
        }
        self.append(&start)
    }

    pub(super) fn append_to_excerpt(&mut self, chunk: &[u8]) -> Result<(), Error> {
        // Late: these bytes follow the piece before the jump.
        if self.early_stop.is_some() {
            return Err(Error::cancelled());
        }
        let Excerpting::Active { excerpt, .. } = &mut self.excerpting else { return Ok(()) };
        let held = excerpt.memory_bytes();
        let piece = excerpt.last_piece_mut();
        let missing = (piece.len() + chunk.len()).saturating_sub(piece.capacity());
        if missing > 0 {
            let growth = missing.max(piece.capacity() / 2);
            piece.reserve_exact(piece.capacity() + growth - piece.len());
            self.limits.check_body((held + missing) as u64)?;
            self.reserve(held + growth, 2 * (held + growth))?;
        }
        let Excerpting::Active { excerpt, wanted } = &mut self.excerpting else { return Ok(()) };
        excerpt.last_piece_mut().extend_from_slice(chunk);
        if let Some(observer) = &mut self.observer {
            observer.on_excerpt_bytes(excerpt, chunk.len());
        }
        if excerpt.get(wanted.clone()).is_some() {
            self.early_stop = self.plan_excerpt();
        }
        if self.early_stop.is_some() { Err(Error::cancelled()) } else { Ok(()) }
    }

    /// Asks the decoder what comes next. `None` if that is to read on.
    fn plan_excerpt(&mut self) -> Option<EarlyStop> {
        let (Excerpting::Active { excerpt, wanted }, Some(observer)) =
            (&mut self.excerpting, &mut self.observer)
        else {
            return None;
        };
        match observer.needs(excerpt) {
            Needed::Nothing => return Some(EarlyStop::Enough),
            // Asking for what is there would never end.
            Needed::Bytes(range) if excerpt.get(range.clone()).is_none() => *wanted = range,
            _ => return Some(self.give_up_excerpt()),
        }
        let piece = excerpt.last_piece();
        if (piece.start..piece.end + LEAST_GAP).contains(&wanted.start) {
            return None;
        }
        // No server can be asked to resume at the first byte, or past the last.
        if !(1..excerpt.file_length()).contains(&wanted.start)
            || excerpt.piece_count() == MOST_PIECES
        {
            return Some(self.give_up_excerpt());
        }
        excerpt.begin_piece(wanted.start);
        Some(EarlyStop::FetchAgain)
    }

    fn give_up_excerpt(&mut self) -> EarlyStop {
        self.excerpting = Excerpting::Off;
        self.info = BodyInfo::default();
        EarlyStop::FetchAgain
    }

    /// Where the piece that is being fetched goes on.
    pub(super) fn excerpt_resume_point(&self) -> Option<ResumePoint> {
        let Excerpting::Active { excerpt, .. } = &self.excerpting else { return None };
        let token = self.info.resume_token.clone()?;
        Some(ResumePoint {
            offset: excerpt.last_piece().end,
            length: Some(excerpt.file_length()),
            token,
        })
    }

    pub(crate) fn take_excerpt(&mut self) -> Option<Excerpt> {
        match std::mem::take(&mut self.excerpting) {
            Excerpting::Active { excerpt, .. } => Some(excerpt),
            _ => None,
        }
    }
}
