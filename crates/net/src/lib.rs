//! The net parts of alight.
