//! Compiles the examples of the manual's page on iced.

#[cfg(doctest)]
#[doc = include_str!("../../docs/iced.md")]
struct Page;
