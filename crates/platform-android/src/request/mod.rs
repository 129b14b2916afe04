//! Java's requests, which arrive as words: `view FIT_CENTER 0 url https://… center-crop end`.
//!
//! ```text
//! bound = ("view" SCALE-TYPE | "custom") part
//! part  = NUMBER source option* "end"
//! ```

mod options;
mod reader;
mod source;
mod words;

pub(crate) use reader::{read_bound, read_unbound};
pub(crate) use source::read_source;
pub(crate) use words::{Words, mismatch};
