//! The lifecycle parts of alight.
