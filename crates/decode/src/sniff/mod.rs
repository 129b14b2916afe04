//! What some bytes are, whatever their name or the server says.

mod format;
mod text;
mod unknown;

pub(crate) use format::Format;
pub use unknown::UnknownFormat;
