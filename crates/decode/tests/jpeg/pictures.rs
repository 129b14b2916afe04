//! Makes, decodes and compares JPEG files.

use std::sync::Arc;

use alight_core::{DecodeOptions, DecodeRequest, Decoded, Decoder, Error, Layout, Size};
use fastrand::Rng;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

pub(super) const END: [u8; 2] = [0xFF, 0xD9];

pub(super) fn jpeg_decoder() -> Arc<dyn Decoder> {
    let mut all = alight_decode::decoders().into_iter();
    all.find(|decoder| decoder.handles(&[0xFF, 0xD8, 0xFF, 0xE0])).unwrap()
}

/// Slow waves, different in each channel, at a point given in pixels.
pub(super) fn scene(x: f64, y: f64, channel: usize) -> f64 {
    let turn = channel as f64;
    128.0 + 50.0 * (x / 23.0 + 2.0 * turn).sin() + 40.0 * (y / 19.0 - turn).cos()
}

/// The scene with grain, so that blocks have many coefficients.
pub(super) fn photo(
    size: (u16, u16),
    colour: ColorType,
    configure: impl FnOnce(&mut Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let channels = match colour {
        ColorType::Luma => 1,
        ColorType::Rgb => 3,
        _ => 4,
    };
    let (mut grain, mut pixels, mut file) = (Rng::with_seed(1), Vec::new(), Vec::new());
    for (x, y) in (0..size.1).flat_map(|y| (0..size.0).map(move |x| (x, y))) {
        let grain = f64::from(grain.i8(-8..=8));
        let level = |channel| scene(f64::from(x) + 0.5, f64::from(y) + 0.5, channel) + grain;
        pixels.extend((0..channels).map(|channel| level(channel).round() as u8));
    }
    let mut encoder = Encoder::new(&mut file, 92);
    encoder.set_sampling_factor(SamplingFactor::R_4_2_0);
    configure(&mut encoder);
    encoder.encode(&pixels, size.0, size.1, colour).unwrap();
    file
}

pub(super) fn plain_photo() -> Vec<u8> {
    photo((64, 48), ColorType::Rgb, |_| {})
}

/// Options for which a picture of `size` is decoded at this many eighths, if it is not tiny.
pub(super) fn at_eighths(size: (u16, u16), eighths: u32) -> DecodeOptions {
    let percent = [6, 18, 30, 47, 100][eighths.min(5) as usize - 1];
    let side = |length: u16| (u32::from(length) * percent / 100).max(1);
    fitting(side(size.0), side(size.1))
}

pub(super) fn fitting(width: u32, height: u32) -> DecodeOptions {
    let mut options = DecodeOptions::default();
    options.size = Some(Size::new(width, height));
    options
}

pub(super) fn decode(file: &[u8], options: &DecodeOptions) -> Result<Decoded, Error> {
    jpeg_decoder().decode(&DecodeRequest::new(file.to_vec(), options.clone()))
}

pub(super) fn decode_whole(file: &[u8]) -> Result<Decoded, Error> {
    decode(file, &DecodeOptions::default())
}

/// The samples without alpha.
pub(super) fn samples(decoded: &Decoded) -> Vec<u8> {
    match decoded.layout {
        Layout::Grey | Layout::Cmyk => decoded.pixels.to_vec(),
        _ => decoded.pixels.chunks(4).flat_map(|pixel| pixel[..3].to_vec()).collect(),
    }
}

pub(super) fn psnr(got: &[u8], wanted: &[u8]) -> f64 {
    assert_eq!(got.len(), wanted.len());
    let squares: f64 = got.iter().zip(wanted).map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2)).sum();
    10.0 * (255.0 * 255.0 * got.len() as f64 / squares).log10()
}

/// Where each marker of one kind starts.
pub(super) fn markers(file: &[u8], marker: u8) -> Vec<usize> {
    (0..file.len() - 1).filter(|&at| file[at..at + 2] == [0xFF, marker]).collect()
}

/// The file without its segments of one kind.
pub(super) fn without(file: &[u8], marker: u8) -> Vec<u8> {
    let mut file = file.to_vec();
    while let Some(&at) = markers(&file, marker).first() {
        file.drain(at..at + 2 + usize::from(u16::from_be_bytes([file[at + 2], file[at + 3]])));
    }
    file
}

pub(super) fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xFF, marker], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

pub(super) fn inserted(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..at], bytes, &file[at..]].concat()
}
