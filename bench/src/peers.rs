//! The ways from a file to pixels that run in this process.

use std::path::Path;

use alight::{Alight, Downsample, Image, Size};
use anyhow::{Context, Result};
use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::U8x4;
use fast_image_resize::{ResizeOptions, Resizer};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// A load that the memory cache does not answer. Without `side`, at the picture's own size.
pub(crate) fn alight(loader: &Alight, path: &Path, side: Option<u32>) -> Result<Image> {
    let request = loader.application().load(path).skip_memory_cache(true);
    Ok(side.map_or(request.clone(), |side| request.size(side, side)).wait()?)
}

pub(crate) fn image(path: &Path, side: u32) -> Result<image::DynamicImage> {
    Ok(image::load_from_memory(&std::fs::read(path)?)?.thumbnail(side, side))
}

/// RGBA, as alight gives.
pub(crate) fn bare_zune(path: &Path) -> Result<(Vec<u8>, Size)> {
    let options = DecoderOptions::default().jpeg_set_out_colorspace(ColorSpace::RGBA);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(std::fs::read(path)?), options);
    let pixels = decoder.decode()?;
    let info = decoder.info().context("no header")?;
    Ok((pixels, Size::new(info.width.into(), info.height.into())))
}

pub(crate) fn zune(path: &Path, side: u32) -> Result<Vec<u8>> {
    let (pixels, size) = bare_zune(path)?;
    resize(pixels, size, fitted(size, side))
}

/// At whichever covering scale of a half, a quarter or an eighth is smallest: those have SIMD.
#[cfg(feature = "turbojpeg")]
pub(crate) fn turbojpeg(path: &Path, side: u32) -> Result<Vec<u8>> {
    use turbojpeg::{Decompressor, PixelFormat, ScalingFactor};

    let (file, mut decoder) = (std::fs::read(path)?, Decompressor::new()?);
    let header = decoder.read_header(&file)?;
    let wanted = fitted(Size::new(header.width as u32, header.height as u32), side);
    let factor = ([8, 4, 2].into_iter().map(|divisor| ScalingFactor::new(1, divisor)))
        .find(|factor| factor.scale(header.width) >= wanted.width as usize)
        .unwrap_or(ScalingFactor::ONE);
    decoder.set_scaling_factor(factor)?;
    let (width, height) = (factor.scale(header.width), factor.scale(header.height));
    let (mut buffer, pitch, format) = (vec![0; width * height * 4], width * 4, PixelFormat::RGBA);
    decoder.decompress(
        &file,
        turbojpeg::Image { pixels: &mut buffer[..], width, pitch, height, format },
    )?;
    resize(buffer, Size::new(width as u32, height as u32), wanted)
}

/// Its safe interface cannot scale while it decodes, and gives RGB for an opaque picture.
pub(crate) fn libwebp(path: &Path, side: u32) -> Result<Vec<u8>> {
    let picture = webp::Decoder::new(&std::fs::read(path)?).decode().context("libwebp failed")?;
    let size = Size::new(picture.width(), picture.height());
    if fitted(size, side) == size {
        return Ok(picture.to_vec());
    }
    let widen = |&[red, green, blue]: &[u8; 3]| [red, green, blue, 255];
    let rgba: Vec<[u8; 4]> = picture.as_chunks().0.iter().map(widen).collect();
    resize(rgba.into_flattened(), size, fitted(size, side))
}

fn fitted(size: Size, side: u32) -> Size {
    Downsample::CenterInside.apply(size, Size::new(side, side))
}

fn resize(rgba: Vec<u8>, size: Size, wanted: Size) -> Result<Vec<u8>> {
    if size == wanted {
        return Ok(rgba);
    }
    let mut resized = vec![0; wanted.area() as usize * 4];
    Resizer::new().resize_typed(
        &TypedImageRef::<U8x4>::from_buffer(size.width, size.height, &rgba)?,
        &mut TypedImage::from_buffer(wanted.width, wanted.height, &mut resized)?,
        &ResizeOptions::new().use_alpha(false),
    )?;
    Ok(resized)
}
