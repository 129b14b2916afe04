//! The decode parts of alight.
