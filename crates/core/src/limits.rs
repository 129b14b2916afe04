//! Bounds on what one source may cost.

use crate::error::{Error, ErrorKind};
use crate::size::Size;

/// Bounds on bodies and pictures. Past one, a load fails with [`ErrorKind::Limit`].
///
/// ```
/// let mut limits = alight::Limits::default();
/// limits.body_bytes = 20 << 20;
/// let builder = alight::Alight::builder().limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in one body, after any transfer compression is undone. Default: 256 MiB.
    pub body_bytes: u64,
    /// Pixels that one picture holds in memory at any step. One that is shrunk or cut while it is read
    /// may store four times as many. Default: 256 million.
    pub pixels: u64,
    /// Working memory of all running decodes; more wait their turn. Default: 1 GiB.
    pub decode_bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { body_bytes: 256 << 20, pixels: 256_000_000, decode_bytes: 1 << 30 }
    }
}

impl Limits {
    /// Refuses a picture that has no pixels or too many. Call it before allocating.
    pub fn check_size(&self, size: Size) -> Result<(), Error> {
        if size.is_empty() {
            let message = format!("the picture is {size}, so it has no pixels");
            return Err(Error::new(ErrorKind::Corrupt, message));
        }
        if size.area() > self.pixels {
            let message =
                format!("a picture of {size} is past the limit of {} pixels", self.pixels);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }

    /// Refuses a body that is too long.
    pub fn check_body(&self, length: u64) -> Result<(), Error> {
        if length > self.body_bytes {
            let message = format!("the body is past the limit of {} bytes", self.body_bytes);
            return Err(Error::new(ErrorKind::Limit, message));
        }
        Ok(())
    }
}
