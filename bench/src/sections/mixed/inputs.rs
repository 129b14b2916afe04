//! The files that the situations load, made from one photograph.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::Result;
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use image::imageops::FilterType;

/// The frames of each GIF that has more than two. Each shows for 40 ms.
pub(super) const GIF_FRAMES: u8 = 25;

/// Where each input is.
pub(super) struct Inputs {
    /// A JPEG of 640 by 480, as a feed has.
    pub(super) row: PathBuf,
    /// A JPEG of 2000 by 1500.
    pub(super) photograph: PathBuf,
    pub(super) twelve_megapixels: PathBuf,
    pub(super) forty_nine_megapixels: PathBuf,
    /// A PNG of 5 by 5839.
    pub(super) strip: PathBuf,
    /// Two frames of 8 by 8.
    pub(super) tiny_gif: PathBuf,
    pub(super) gif_240p: PathBuf,
    pub(super) gif_720p: PathBuf,
}

impl Inputs {
    pub(super) fn in_folder(folder: &Path) -> Self {
        Self {
            row: folder.join("row.jpg"),
            photograph: folder.join("photograph.jpg"),
            twelve_megapixels: folder.join("12.jpg"),
            forty_nine_megapixels: folder.join("49.jpg"),
            strip: folder.join("strip.png"),
            tiny_gif: folder.join("tiny.gif"),
            gif_240p: folder.join("240.gif"),
            gif_720p: folder.join("720.gif"),
        }
    }

    pub(super) fn make(&self, photograph: &Path) -> Result<()> {
        let source = image::load_from_memory(&std::fs::read(photograph)?)?.to_rgb8();
        let resized =
            |width, height| image::imageops::resize(&source, width, height, FilterType::Triangle);
        for (path, width, height) in [
            (&self.row, 640, 480),
            (&self.photograph, 2000, 1500),
            (&self.twelve_megapixels, 4000, 3000),
            (&self.forty_nine_megapixels, 7000, 7000),
        ] {
            JpegEncoder::new_with_quality(BufWriter::new(File::create(path)?), 85)
                .encode_image(&resized(width, height))?;
        }
        resized(5, 5839).save(&self.strip)?;
        write_gif(&self.tiny_gif, &resized(8, 8), 2)?;
        write_gif(&self.gif_240p, &resized(320, 240), GIF_FRAMES)?;
        write_gif(&self.gif_720p, &resized(1280, 720), GIF_FRAMES)
    }
}

/// An endless loop of the picture in grey, moving sideways. A frame's top tenth is the grey of its number.
fn write_gif(path: &Path, picture: &RgbImage, frames: u8) -> Result<()> {
    let (width, height) = picture.dimensions();
    let palette: Vec<u8> = (0..=255).flat_map(|grey| [grey; 3]).collect();
    let file = BufWriter::new(File::create(path)?);
    let mut encoder = gif::Encoder::new(file, width.try_into()?, height.try_into()?, &palette)?;
    encoder.set_repeat(gif::Repeat::Infinite)?;
    for number in 0..frames {
        let grey = |x: u32, y: u32| match y <= height / 10 {
            true => number,
            false => picture.get_pixel((x + u32::from(number)) % width, y)[1],
        };
        let pixels: Vec<u8> =
            (0..height).flat_map(|y| (0..width).map(move |x| grey(x, y))).collect();
        let mut frame =
            gif::Frame::from_indexed_pixels(width.try_into()?, height.try_into()?, pixels, None);
        frame.delay = 4;
        encoder.write_frame(&frame)?;
    }
    Ok(())
}

/// A picture with zeros after its end, to 100 MiB.
pub(super) fn hundred_mebibytes(picture: &Path) -> Result<Vec<u8>> {
    let mut file = std::fs::read(picture)?;
    file.resize(100 << 20, 0);
    Ok(file)
}
