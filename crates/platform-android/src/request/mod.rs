//! Java's requests, which arrive as words: `view FIT_CENTER 0 url https://… center-crop end`.
//!
//! ```text
//! bound = ("view" SCALE-TYPE | "custom") part
//! part  = NUMBER source option* "end"
//! ```

mod reader;
mod words;

pub(crate) use reader::{read_bound, read_unbound};
pub(crate) use words::{Words, mismatch};
