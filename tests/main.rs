//! The loader as a whole, through its public API.
