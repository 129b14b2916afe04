//! The decoders and the renderer, on pictures that the tests make.

#[cfg(feature = "jpeg")]
mod jpeg;
