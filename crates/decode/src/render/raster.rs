//! Pixels on their way through the renderer.

use alight_core::{Buffer, DecodeRequest, Error, ErrorKind, Image, Layout, PixelFormat, Size};

use crate::pixels::{self, allocate};

/// What a fourth channel means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Alpha {
    /// There is none, or it is 255 throughout, so both other forms are the same.
    Opaque,
    Straight,
    Premultiplied,
}

/// Rows of one, three or four channels. Once its colours are sRGB, it is always RGBA.
pub(super) struct Raster {
    pub(super) pixels: Buffer,
    pub(super) size: Size,
    pub(super) channels: usize,
    pub(super) alpha: Alpha,
}

impl Raster {
    pub(super) fn new(pixels: Buffer, size: Size, layout: Layout) -> Result<Self, Error> {
        let alpha = match layout {
            Layout::Grey | Layout::Rgb | Layout::OpaqueRgba | Layout::Cmyk => Alpha::Opaque,
            Layout::Rgba => Alpha::Straight,
            Layout::PremultipliedRgba => Alpha::Premultiplied,
            other => return Err(unknown(other)),
        };
        Ok(Self { pixels, size, channels: layout.bytes_per_pixel(), alpha })
    }

    /// Zeros of the same kind, at another size.
    pub(super) fn blank(&self, size: Size, request: &DecodeRequest) -> Result<Self, Error> {
        Ok(Self { pixels: allocate(request, size, self.channels)?, size, ..*self })
    }

    pub(super) fn stride(&self) -> usize {
        self.size.width as usize * self.channels
    }

    pub(super) fn is_opaque(&self) -> bool {
        self.alpha == Alpha::Opaque || pixels::is_opaque(&self.pixels)
    }

    pub(super) fn into_rgba(self, request: &DecodeRequest) -> Result<Self, Error> {
        if self.channels == 4 {
            return Ok(self);
        }
        let mut rgba = allocate(request, self.size, 4)?;
        pixels::to_rgba(&self.pixels, self.channels, &mut rgba);
        Ok(Self { pixels: rgba, channels: 4, ..self })
    }

    /// Needed before pixels are mixed, or hidden colours would bleed into visible ones.
    pub(super) fn premultiply(&mut self) {
        if self.alpha != Alpha::Straight {
            return;
        }
        if pixels::is_opaque(&self.pixels) {
            self.alpha = Alpha::Opaque;
        } else {
            pixels::premultiply(&mut self.pixels);
            self.alpha = Alpha::Premultiplied;
        }
    }

    /// Needed after a filter, whose rounding or overshoot may leave a colour above its alpha.
    pub(super) fn clamp_to_alpha(&mut self) {
        if self.alpha == Alpha::Premultiplied {
            pixels::clamp_to_alpha(&mut self.pixels);
        }
    }

    pub(super) fn unpremultiply(&mut self) {
        if self.alpha == Alpha::Premultiplied {
            pixels::unpremultiply(&mut self.pixels);
            self.alpha = Alpha::Straight;
        }
    }

    pub(super) fn into_image(
        mut self,
        format: PixelFormat,
        request: &DecodeRequest,
    ) -> Result<Image, Error> {
        match format {
            PixelFormat::Rgba8 => self.unpremultiply(),
            PixelFormat::PremultipliedRgba8 => self.premultiply(),
            PixelFormat::Rgb565 => {
                // Premultiplied colours are what shows over black.
                self.premultiply();
                let mut words = allocate(request, self.size, 2)?;
                narrow_to_565(&self.pixels, &mut words);
                self.pixels = words;
            }
            other => return Err(unknown(other)),
        }
        Image::new(self.size, format, self.pixels)
    }
}

fn narrow_to_565(rgba: &[u8], words: &mut [u8]) {
    let field = |value: u8, full: u16| ((u16::from(value) * full + 127) / 255) as u8;
    for (word, &[red, green, blue, _]) in words.as_chunks_mut().0.iter_mut().zip(rgba.as_chunks().0)
    {
        *word = pixels::pack_565([field(red, 31), field(green, 63), field(blue, 31)]);
    }
}

/// For a variant that a later `alight-core` adds.
pub(super) fn unknown(variant: impl std::fmt::Debug) -> Error {
    Error::new(ErrorKind::Unsupported, format!("this renderer does not know {variant:?}"))
}
