//! What some bytes are, whatever their name or the server says.

pub(crate) mod format;
mod text;
mod unknown;

pub use unknown::UnknownFormat;
