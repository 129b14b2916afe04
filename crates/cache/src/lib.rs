//! The cache parts of alight.
