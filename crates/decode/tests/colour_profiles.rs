//! Embedded profiles are converted to sRGB.

use alight_core::{Decoded, Layout, Renderer, Size};
use alight_decode::DefaultRenderer;
use moxcms::ColorProfile;

use crate::loading::*;

const STORED: Rgba = [200, 100, 50, 255];
/// `STORED` in Display P3, by the two standards' matrices.
const FROM_P3: Rgba = [215, 93, 31, 255];

fn display_p3() -> Vec<u8> {
    ColorProfile::new_display_p3().encode().unwrap()
}

fn linear_grey() -> Vec<u8> {
    ColorProfile::new_gray_with_gamma(1.0).encode().unwrap()
}

fn shown(renderer: &DefaultRenderer, layout: Layout, pixel: &[u8], profile: Vec<u8>) -> Rgba {
    let mut decoded = Decoded::new(Size::new(4, 4), layout, pixel.repeat(16));
    decoded.icc_profile = Some(profile.into());
    renderer.render(decoded, &request(&[], sized(2, 2, &[]))).unwrap().pixel(1, 1).unwrap()
}

#[test]
fn one_renderer_keeps_its_profiles_apart() {
    let renderer = DefaultRenderer::default();
    for _ in 0..2 {
        assert_near(&shown(&renderer, Layout::Rgb, &STORED[..3], display_p3()), &FROM_P3, 1);
        assert_near(
            &shown(&renderer, Layout::Grey, &[55], linear_grey()),
            &[128, 128, 128, 255],
            1,
        );
        let srgb = ColorProfile::new_srgb().encode().unwrap();
        assert_eq!(shown(&renderer, Layout::Rgba, &STORED, srgb), STORED);
    }
}

#[test]
fn translucent_colours_are_converted_straight() {
    let pixel =
        shown(&DefaultRenderer::default(), Layout::Rgba, &[200, 100, 50, 128], display_p3());
    assert_near(&pixel, &[215, 93, 31, 128], 3);
}

#[test]
fn a_broken_or_unsuitable_profile_is_ignored() {
    let renderer = DefaultRenderer::default();
    for profile in [Vec::new(), vec![7; 600], display_p3()[..200].to_vec(), linear_grey()] {
        assert_eq!(shown(&renderer, Layout::Rgba, &STORED, profile), STORED);
    }
    assert_eq!(shown(&renderer, Layout::Cmyk, &[0, 255, 255, 0], display_p3()), RED);
}

/// A press that prints a middle grey whatever the inks.
fn grey_press() -> Vec<u8> {
    let identity = [1_u32 << 16, 0, 0, 0, 1 << 16, 0, 0, 0, 1 << 16].map(u32::to_be_bytes).concat();
    let ramps = |count| Vec::from_iter(0..=255).repeat(count);
    let lab = [137, 128, 128].repeat(16);
    let table =
        [b"mft1\0\0\0\0\x04\x03\x02\0".to_vec(), identity, ramps(4), lab, ramps(3)].concat();
    let mut profile = display_p3()[..128].to_vec();
    profile[12..24].copy_from_slice(b"prtrCMYKLab ");
    profile.extend(
        [b"\0\0\0\x01A2B0\0\0\0\x90", &(table.len() as u32).to_be_bytes()[..], &table].concat(),
    );
    let length = profile.len() as u32;
    profile[..4].copy_from_slice(&length.to_be_bytes());
    profile
}

#[test]
fn inks_go_through_their_profile() {
    let pixel = shown(&DefaultRenderer::default(), Layout::Cmyk, &[0, 255, 255, 0], grey_press());
    assert_near(&pixel, &[128, 128, 128, 255], 2);
}

#[test]
#[cfg(all(feature = "bmp", feature = "gif", feature = "png", feature = "webp"))]
fn every_format_that_carries_a_profile_hands_it_over() {
    use crate::files::*;

    let profile = display_p3();
    let compressed = png_chunk(b"iCCP", &[&b"p\0\0"[..], &zlib(&profile)].concat());
    let png = with_png_chunk(&rgba_png((1, 1), |_, _| STORED), &compressed);

    let chunks = [riff_chunk(b"ICCP", &profile), lossless_chunk((1, 1), |_, _| STORED)];
    let webp = extended_webp(Size::new(1, 1), 0x20, &chunks);

    let mut gif = gif::Encoder::new(Vec::new(), 1, 1, &STORED[..3]).unwrap();
    gif.write_raw_extension(gif::AnyExtension(0xff), &[b"ICCRGBG1012", &profile]).unwrap();
    gif.write_frame(&gif_frame((1, 1), &[0])).unwrap();

    let mut fields = [0; 21];
    (fields[4], fields[18], fields[19]) = (u32::from_be_bytes(*b"MBED"), 128, profile.len() as u32);
    let rows = [&[50, 100, 200, 0], &profile[..]].concat();
    let bmp = bmp_file(&bitmap_header((1, 1), 24, 0, &fields), &rows);

    for file in [png, webp, gif.into_inner().unwrap(), bmp] {
        assert_near(load(&file).pixels(), &FROM_P3, 1);
    }
}

#[test]
fn a_grey_profile_is_ignored_on_colour_channels_even_if_they_are_all_grey() {
    let grey = [55, 55, 55, 255];
    assert_eq!(shown(&DefaultRenderer::default(), Layout::Rgba, &grey, linear_grey()), grey);
}

#[test]
#[cfg(feature = "png")]
fn a_png_names_its_colour_space_in_one_of_several_chunks() {
    use crate::files::*;

    let shown = |file: Vec<u8>, chunks: &[Vec<u8>]| {
        load(&with_png_chunk(&file, &chunks.concat())).pixel(0, 0).unwrap()
    };
    let flat = |colour| rgba_png((1, 1), |_, _| colour);
    let numbers = |kind, numbers: &[u32]| {
        png_chunk(kind, &Vec::from_iter(numbers.iter().flat_map(|n| n.to_be_bytes())))
    };
    let p3 = numbers(b"cHRM", &[31270, 32900, 68000, 32000, 26500, 69000, 15000, 6000]);
    let linear = numbers(b"gAMA", &[100_000]);

    assert_near(&shown(flat(STORED), &[png_chunk(b"cICP", &[12, 13, 0, 1])]), &FROM_P3, 1);
    assert_near(&shown(flat(STORED), std::slice::from_ref(&p3)), &FROM_P3, 1);
    assert_near(
        &shown(flat([55, 55, 55, 255]), &[p3.clone(), linear.clone()]),
        &[128, 128, 128, 255],
        1,
    );
    assert_eq!(shown(flat(STORED), &[p3, png_chunk(b"sRGB", &[0])]), STORED);
    assert_eq!(shown(flat(STORED), &[linear]), STORED);
    // A grey card in PQ.
    assert_near(
        &shown(flat([97, 97, 97, 255]), &[png_chunk(b"cICP", &[9, 16, 0, 1])]),
        &[100, 100, 100, 255],
        2,
    );

    let grey_profile = png_chunk(b"iCCP", &[&b"p\0\0"[..], &zlib(&linear_grey())].concat());
    let translucent = png_file((1, 1), png::ColorType::GrayscaleAlpha, &[55, 200]);
    assert_near(&shown(translucent, &[grey_profile]), &[128, 128, 128, 200], 1);
}

#[test]
fn only_a_distant_space_is_converted_before_it_is_shrunk() {
    let differs = |profile: ColorProfile| {
        let stripes = || {
            let mut decoded =
                painted((16, 16), |x, _| [[255, 0, 255, 255], [0, 160, 160, 255]][x as usize % 2]);
            decoded.icc_profile = Some(profile.encode().unwrap().into());
            decoded
        };
        let converted = render(stripes(), own_size(&[]));
        let first =
            render(painted((16, 16), |x, y| converted.pixel(x, y).unwrap()), sized(4, 4, &[]));
        first.pixels() != render(stripes(), sized(4, 4, &[])).pixels()
    };
    assert!(!differs(ColorProfile::new_pro_photo_rgb()));
    assert!(differs(ColorProfile::new_display_p3()) && differs(ColorProfile::new_adobe_rgb()));
}
