//! Decodes, renders and compares.

use std::sync::Arc;

use alight_core::{
    DecodeOptions, DecodeRequest, Decoded, Error, ErrorKind, Image, Layout, Limits, Pipeline,
    Renderer, Size, Transform,
};
use alight_decode::{DefaultRenderer, UnknownFormat, decoders};

pub(crate) type Rgba = [u8; 4];

pub(crate) const RED: Rgba = [255, 0, 0, 255];
pub(crate) const GREEN: Rgba = [0, 255, 0, 255];
pub(crate) const BLUE: Rgba = [0, 0, 255, 255];
pub(crate) const CLEAR: Rgba = [0; 4];

pub(crate) fn run(request: &DecodeRequest) -> Result<Image, Error> {
    let mut decoders = decoders();
    decoders.push(Arc::new(UnknownFormat::default()));
    Pipeline::new(decoders, Arc::new(DefaultRenderer::default())).run(request)
}

pub(crate) fn request(file: &[u8], options: DecodeOptions) -> DecodeRequest {
    DecodeRequest::new(file.to_vec(), options)
}

pub(crate) fn try_load(file: &[u8]) -> Result<Image, Error> {
    run(&request(file, DecodeOptions::default()))
}

#[track_caller]
pub(crate) fn load(file: &[u8]) -> Image {
    try_load(file).unwrap()
}

#[track_caller]
pub(crate) fn load_with(file: &[u8], options: DecodeOptions) -> Image {
    run(&request(file, options)).unwrap()
}

pub(crate) fn load_within(
    file: &[u8],
    options: DecodeOptions,
    limit: impl FnOnce(&mut Limits),
) -> Result<Image, Error> {
    let mut limits = Limits::default();
    limit(&mut limits);
    run(&request(file, options).with_limits(limits))
}

pub(crate) fn try_render(decoded: Decoded, options: DecodeOptions) -> Result<Image, Error> {
    DefaultRenderer::default().render(decoded, &request(&[], options))
}

#[track_caller]
pub(crate) fn render(decoded: Decoded, options: DecodeOptions) -> Image {
    try_render(decoded, options).unwrap()
}

pub(crate) fn own_size(transforms: &[Transform]) -> DecodeOptions {
    let mut options = DecodeOptions::default();
    options.transforms = transforms.to_vec();
    options
}

pub(crate) fn sized(width: u32, height: u32, transforms: &[Transform]) -> DecodeOptions {
    let mut options = own_size(transforms);
    options.size = Some(Size::new(width, height));
    options
}

pub(crate) fn samples<const N: usize>(
    (width, height): (u32, u32),
    mut colour: impl FnMut(u32, u32) -> [u8; N],
) -> Vec<u8> {
    (0..width * height).flat_map(|index| colour(index % width, index / width)).collect()
}

pub(crate) fn painted(size: (u32, u32), colour: impl FnMut(u32, u32) -> Rgba) -> Decoded {
    Decoded::new(size.into(), Layout::Rgba, samples(size, colour))
}

/// Smooth and opaque, and different in every channel and direction.
pub(crate) fn waves(x: u32, y: u32) -> Rgba {
    let wave = |phase: f64| (128.0 + 90.0 * phase.sin()) as u8;
    let (x, y) = (f64::from(x), f64::from(y));
    [wave(x / 40.0), wave(y / 30.0), wave((x + y) / 55.0), 255]
}

pub(crate) fn pixels(image: &Image) -> &[Rgba] {
    image.pixels().as_chunks().0
}

#[track_caller]
pub(crate) fn assert_near(got: &[u8], wanted: &[u8], tolerance: u8) {
    assert_eq!(got.len(), wanted.len());
    let worst = got.iter().zip(wanted).max_by_key(|(got, wanted)| got.abs_diff(**wanted)).unwrap();
    assert!(worst.0.abs_diff(*worst.1) <= tolerance, "(got, wanted) = {worst:?}");
}

#[track_caller]
pub(crate) fn assert_fails(result: Result<Image, Error>, kind: ErrorKind, word: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.message().contains(word), "{error:?}");
}

/// The header gives the size that decoding does, and no shorter start gives another.
#[track_caller]
pub(crate) fn assert_probed_from_its_start(file: &[u8]) {
    let own = load(file).source_info().unwrap().size;
    let decoder = decoders().into_iter().find(|decoder| decoder.handles(file)).unwrap();
    assert_eq!(decoder.probe(file), Some(own));
    for length in 0..file.len().min(2000) {
        assert_eq!(decoder.probe(&file[..length]).unwrap_or(own), own, "{length} bytes");
    }
}

/// Every cut that takes more than `spare` bytes off the end must be noticed.
#[track_caller]
pub(crate) fn assert_cuts_are_truncated(file: &[u8], spare: usize) {
    assert_truncated_at(file, 1..file.len() - spare);
}

/// For a format that is known only once `signature` bytes are there.
#[track_caller]
pub(crate) fn assert_cuts_are_truncated_from(file: &[u8], signature: usize) {
    assert_truncated_at(file, signature..file.len());
}

#[track_caller]
fn assert_truncated_at(file: &[u8], lengths: std::ops::Range<usize>) {
    assert_probed_from_its_start(file);
    for length in lengths {
        let result = try_load(&file[..length]);
        let is_named = result.as_ref().is_err_and(|error| {
            error.kind() == ErrorKind::Truncated && error.message().contains("truncated")
        });
        assert!(is_named, "{length} of {} bytes gave {result:?}", file.len());
    }
}

/// Damage may give any picture or error, but no panic.
pub(crate) fn assert_survives_damage(file: &[u8]) {
    assert_survives_damage_in(300, file);
}

/// For a codec that is slow to start when it is not optimised.
pub(crate) fn assert_survives_damage_in(rounds: usize, file: &[u8]) {
    let mut random = fastrand::Rng::with_seed(7);
    for round in 0..rounds {
        let mut damaged = file.to_vec();
        for _ in 0..random.usize(1..4) {
            damaged[random.usize(..file.len())] = [0, 255, random.u8(..)][round % 3];
        }
        let played = load_within(&damaged, own_size(&[]), |limits| limits.pixels = 10_000)
            .and_then(|image| match image.animation() {
                Some(animation) => animation.frames().try_for_each(|frame| frame.map(drop)),
                None => Ok(()),
            });
        if let Err(error) = played {
            assert!(!matches!(error.kind(), ErrorKind::Panicked | ErrorKind::Other), "{error}");
        }
    }
}
