//! The [`Encoder`] trait.

use crate::decode::DecodeRequest;
use crate::error::Error;
use crate::image::Image;

/// Turns finished images into disk cache entries and back. It runs on I/O threads.
///
/// It should lose nothing, so that every tier gives the same pixels.
pub trait Encoder: Send + Sync {
    /// Names the stored form in cache keys. It must be the same in every run, and change with the form.
    fn cache_key(&self) -> String;

    /// The entry for `image`.
    fn encode(&self, image: &Image) -> Result<Vec<u8>, Error>;

    /// The image that the request's bytes were made from, in the same size and pixel format.
    fn decode(&self, request: &DecodeRequest) -> Result<Image, Error>;
}
