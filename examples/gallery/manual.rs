//! Compiles the examples of the manual's page on the desktop.

#[cfg(doctest)]
#[doc = include_str!("../../docs/desktop.md")]
struct Page;
