//! From luma and chroma to RGBA.

use alight_core::{Bytes, Error};

use super::NAME;
use super::items::Property;
use super::planes::Planes;
use crate::colour::{ColourCodes, ToneMap, profiles};
use crate::fault::unsupported;
use crate::media_boxes::Fields;

/// What samples mean, by the code points of ITU-T H.273.
#[derive(Clone, Copy)]
pub(super) struct Signal {
    pub(super) codes: ColourCodes,
    pub(super) matrix: u8,
    pub(super) is_full_range: bool,
}

impl Signal {
    /// The sample for no light, and the number of steps from there to white.
    fn luma_range(self, depth: u8) -> (f32, f32) {
        let unit = f32::from(1_u16 << (depth - 8));
        if self.is_full_range { (0.0, 256.0 * unit - 1.0) } else { (16.0 * unit, 219.0 * unit) }
    }

    /// For each of red, green and blue, the weights of the three planes and a constant.
    fn weights(self, depth: u8) -> Result<[[f32; 4]; 3], Error> {
        const IDENTITY: u8 = 0;
        let from_shares = |red: f32, blue: f32| {
            let green = 1.0 - red - blue;
            let (by_blue, by_red) = (2.0 * (1.0 - blue), 2.0 * (1.0 - red));
            let less = [1.0, -by_blue * blue / green, -by_red * red / green];
            [[1.0, 0.0, by_red], less, [1.0, by_blue, 0.0]]
        };
        let matrix = match (self.matrix, self.codes.primaries) {
            (IDENTITY, _) => [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
            (1, _) | (12, 1 | 2) => from_shares(0.2126, 0.0722),
            (2 | 3 | 5 | 6, _) => from_shares(0.299, 0.114),
            (4, _) => from_shares(0.30, 0.11),
            (7, _) => from_shares(0.212, 0.087),
            // YCgCo.
            (8, _) => [[1.0, -1.0, 1.0], [1.0, 1.0, 0.0], [1.0, -1.0, -1.0]],
            (9, _) | (12, 9) => from_shares(0.2627, 0.0593),
            (12, 12) => from_shares(0.229, 0.0793),
            (other, _) => return Err(unsupported(NAME, format_args!("colour matrix {other}"))),
        };
        let (black, steps) = self.luma_range(depth);
        let middle = f32::from(1_u16 << (depth - 1));
        let (neutral, chroma_steps) = match (self.matrix, self.is_full_range) {
            (IDENTITY, _) => (black, steps),
            (_, true) => (middle, steps),
            (_, false) => (middle, steps * 224.0 / 219.0),
        };
        Ok(matrix.map(|[luma, blue, red]| {
            let [luma, blue, red] = [luma / steps, blue / chroma_steps, red / chroma_steps];
            [luma, blue, red, -luma * black - (blue + red) * neutral]
        }))
    }
}

/// What the container says about colour. Of several properties, the first counts.
#[derive(Default)]
pub(super) struct Description {
    signal: Option<Signal>,
    icc_profile: Option<Bytes>,
    peak_nits: Option<f32>,
}

impl Description {
    pub(super) fn new<'a>(properties: impl IntoIterator<Item = Property<'a>>) -> Self {
        let mut found = Self::default();
        for (kind, body) in properties {
            match (&kind, body.split_first_chunk()) {
                (b"colr", Some((b"nclx", &[_, primaries, _, transfer, _, matrix, range, ..]))) => {
                    let codes = ColourCodes { primaries, transfer };
                    found.signal.get_or_insert(Signal {
                        codes,
                        matrix,
                        is_full_range: range >= 128,
                    });
                }
                (b"colr", Some((b"prof" | b"rICC", profile))) => {
                    found.icc_profile.get_or_insert_with(|| profile.to_vec().into());
                }
                (b"clli", _) => {
                    found.peak_nits =
                        found.peak_nits.or(Fields(body).number(2).map(|nits| nits as f32));
                }
                _ => {}
            }
        }
        found
    }

    /// A converter for frames like `first`.
    pub(super) fn converter(&self, first: &Planes) -> Converter {
        const UNSPECIFIED: u8 = 2;
        let coded = first.signal;
        let mut signal = self.signal.unwrap_or(coded);
        for (stated, coded) in [
            (&mut signal.matrix, coded.matrix),
            (&mut signal.codes.primaries, coded.codes.primaries),
            (&mut signal.codes.transfer, coded.codes.transfer),
        ] {
            if *stated == UNSPECIFIED {
                *stated = coded;
            }
        }
        let tone_map = ToneMap::new(signal.codes, self.peak_nits);
        let icc_profile = match (&tone_map, self.icc_profile.clone()) {
            (Some(_), _) => None,
            (None, Some(profile)) if first.chroma.is_none() => Some(profiles::widened(profile)),
            (None, profile) => profile.or_else(|| profiles::from_codes(signal.codes)),
        };
        Converter { signal, tone_map, icc_profile, rows: Default::default() }
    }
}

/// Writes rows of RGBA. HDR becomes sRGB here, while it still has all its bits.
pub(super) struct Converter {
    signal: Signal,
    tone_map: Option<ToneMap>,
    /// What the renderer has yet to convert from.
    pub(super) icc_profile: Option<Bytes>,
    /// Luma, blue, red, and room for a halved row.
    rows: [Vec<f32>; 4],
}

impl Converter {
    /// Fills `rgba` from the start of row `y`, with opaque pixels.
    pub(super) fn write_colour(
        &mut self,
        planes: &Planes,
        y: usize,
        rgba: &mut [u8],
    ) -> Result<(), Error> {
        let pixels = rgba.as_chunks_mut::<4>().0;
        let [luma, blue, red, halves] = &mut self.rows;
        for row in [&mut *luma, blue, red] {
            row.resize(pixels.len(), 0.0);
        }
        planes.read_luma(y, luma);
        let weights = if let Some([blue_plane, red_plane]) = &planes.chroma {
            planes.read_chroma(blue_plane, y, blue, halves);
            planes.read_chroma(red_plane, y, red, halves);
            self.signal.weights(planes.depth)?
        } else {
            let (black, steps) = self.signal.luma_range(planes.depth);
            [[1.0 / steps, 0.0, 0.0, -black / steps]; 3]
        };
        let signals = luma.iter().zip(&*blue).zip(&*red).map(|((luma, blue), red)| {
            let mix = |row: &[f32; 4]| row[0] * luma + row[1] * blue + row[2] * red + row[3];
            [mix(&weights[0]), mix(&weights[1]), mix(&weights[2])]
        });
        if let Some(tone_map) = &self.tone_map {
            for (pixel, signal) in pixels.iter_mut().zip(signals) {
                let [red, green, blue] = tone_map.apply(signal);
                *pixel = [red, green, blue, 255];
            }
            return Ok(());
        }
        for (pixel, [red, green, blue]) in pixels.iter_mut().zip(signals) {
            *pixel = (level(red) | level(green) << 8 | level(blue) << 16 | 255 << 24).to_le_bytes();
        }
        Ok(())
    }

    /// Fills `alphas` from the start of row `y`. Their range is always the bitstream's.
    pub(super) fn write_alpha(&mut self, planes: &Planes, y: usize, alphas: &mut [u8]) {
        let samples = &mut self.rows[0];
        samples.resize(alphas.len(), 0.0);
        planes.read_luma(y, samples);
        let (clear, steps) = planes.signal.luma_range(planes.depth);
        for (alpha, sample) in alphas.iter_mut().zip(samples) {
            *alpha = level((*sample - clear) / steps) as u8;
        }
    }
}

/// From 0 to 1, to 0 to 255. Adding 2^23 rounds into the low bits, which vectorises where a cast does not.
#[inline(always)]
fn level(signal: f32) -> u32 {
    (signal.clamp(0.0, 1.0) * 255.0 + 8_388_608.0).to_bits() & 255
}
