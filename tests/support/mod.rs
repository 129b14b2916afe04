//! What the tests share.

pub(crate) mod pictures;
pub(crate) mod screen;
