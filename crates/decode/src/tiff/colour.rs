//! From samples to pixels.

use alight_core::{Bytes, Error, Layout};

use super::NAME;
use super::compression::Compression;
use super::directory::Tag;
use super::page::{Page, Photometric};
use crate::fault::{corrupt, unsupported};

/// How the first samples of a pixel become its colour.
enum Model {
    /// The colour for each value of one sample: a palette, or shades of grey.
    Table(Vec<[u8; 3]>),
    Rgb,
    Cmyk,
    YCbCr(YCbCr),
}

/// Converts the rows of one page.
pub(super) struct Colours {
    pub(super) layout: Layout,
    pub(super) icc_profile: Option<Bytes>,
    model: Model,
    /// From 0 to 255, for each value of a sample.
    levels: Vec<u8>,
    samples: usize,
    /// Which sample is alpha.
    alpha: Option<usize>,
}

impl Colours {
    pub(super) fn new(page: &Page<'_>) -> Result<Self, Error> {
        let most = (1_u32 << page.bits.min(16)) - 1;
        let levels: Vec<_> =
            (0..=most).map(|value| ((value * 255 + most / 2) / most) as u8).collect();
        let greys = levels.iter().map(|&level| [level; 3]);
        let (model, channels) = match page.photometric {
            Photometric::WhiteIsZero => (Model::Table(greys.rev().collect()), 1),
            Photometric::BlackIsZero => (Model::Table(greys.collect()), 1),
            Photometric::Palette => (Model::Table(palette(page, levels.len())?), 1),
            Photometric::Cmyk => (Model::Cmyk, 4),
            // The JPEG decoder has converted its own.
            Photometric::YCbCr if page.compression != Compression::Jpeg => {
                (Model::YCbCr(YCbCr::new(page)?), 3)
            }
            Photometric::YCbCr | Photometric::Rgb => (Model::Rgb, 3),
        };
        if page.samples < channels {
            return Err(unsupported(NAME, "fewer samples than its colour model needs"));
        }
        let is_grey = channels == 1 && page.photometric != Photometric::Palette;
        let extra = page.directory.number(Tag::ExtraSamples)?;
        let layout = match (page.samples > channels).then_some(extra) {
            Some(Some(1)) if channels < 4 => Layout::PremultipliedRgba,
            // A sample that is not explained at all is alpha in practice.
            Some(Some(2) | None) => Layout::Rgba,
            _ if channels == 4 => Layout::Cmyk,
            _ if is_grey => Layout::Grey,
            _ => Layout::OpaqueRgba,
        };
        let alpha = matches!(layout, Layout::Rgba | Layout::PremultipliedRgba).then_some(channels);
        let profile = page.directory.values(Tag::IccProfile).map_or(&[][..], |values| values.bytes);
        let icc_profile = (!profile.is_empty()).then(|| Bytes::from(profile.to_vec()));
        #[cfg(feature = "icc")]
        let icc_profile = match is_grey && alpha.is_some() {
            true => icc_profile.map(crate::colour::profiles::widened),
            false => icc_profile,
        };
        Ok(Self { layout, icc_profile, model, levels, samples: page.samples, alpha })
    }

    /// Fills `pixels`, which may be fewer than the samples are for.
    pub(super) fn convert(&self, samples: &[u32], pixels: &mut [u8]) {
        let samples = samples.chunks_exact(self.samples);
        if let (Layout::Grey, Model::Table(table)) = (self.layout, &self.model) {
            return pixels
                .iter_mut()
                .zip(samples)
                .for_each(|(grey, of)| *grey = table[of[0] as usize][0]);
        }
        for (pixel, samples) in pixels.as_chunks_mut::<4>().0.iter_mut().zip(samples) {
            let level = |index: usize| self.levels[samples[index] as usize];
            let [red, green, blue] = match &self.model {
                Model::Table(table) => table[samples[0] as usize],
                Model::Rgb => [level(0), level(1), level(2)],
                Model::YCbCr(model) => model.to_rgb([level(0), level(1), level(2)]),
                // No layout has both inks and alpha, so these are mixed here, without their profile.
                Model::Cmyk if self.alpha.is_some() => [0, 1, 2]
                    .map(|ink| ((u16::from(!level(ink)) * u16::from(!level(3)) + 127) / 255) as u8),
                Model::Cmyk => {
                    *pixel = [level(0), level(1), level(2), level(3)];
                    continue;
                }
            };
            *pixel = [red, green, blue, self.alpha.map_or(255, level)];
        }
        if self.layout == Layout::PremultipliedRgba {
            crate::pixels::clamp_to_alpha(pixels);
        }
    }
}

/// The map has all the reds, then the greens, then the blues.
fn palette(page: &Page<'_>, count: usize) -> Result<Vec<[u8; 3]>, Error> {
    let map = page.directory.values(Tag::ColourMap)?;
    if map.len() < 3 * count {
        return Err(corrupt(NAME, "its palette is too short"));
    }
    // Some writers store 8 bits where there should be 16.
    let shift = if (0..3 * count).any(|index| map.get(index) > Some(255)) { 8 } else { 0 };
    let level = |index: usize| (map.get(index).unwrap_or(0) >> shift) as u8;
    Ok((0..count).map(|index| [0, 1, 2].map(|channel| level(channel * count + index))).collect())
}

/// TIFF 6.0, section 21.
struct YCbCr {
    /// Of red, green and blue in luma.
    shares: [f32; 3],
    /// For each sample, its value for nothing and the size of one step.
    ranges: [(f32, f32); 3],
}

impl YCbCr {
    fn new(page: &Page<'_>) -> Result<Self, Error> {
        let shares = page.directory.values(Tag::LumaShares)?;
        let levels = page.directory.values(Tag::ReferenceLevels)?;
        let range = |index: usize, zero: f32, full: f32| {
            let stated = levels.fraction(2 * index).zip(levels.fraction(2 * index + 1));
            let (zero, top) =
                stated.filter(|(zero, top)| zero < top && page.bits == 8).unwrap_or((zero, 255.0));
            (zero, full / (top - zero))
        };
        Ok(Self {
            shares: [(0, 0.299), (1, 0.587), (2, 0.114)]
                .map(|(at, usual)| shares.fraction(at).unwrap_or(usual)),
            ranges: [range(0, 0.0, 255.0), range(1, 128.0, 127.0), range(2, 128.0, 127.0)],
        })
    }

    fn to_rgb(&self, samples: [u8; 3]) -> [u8; 3] {
        let [luma, blue, red] =
            [0, 1, 2].map(|at| (f32::from(samples[at]) - self.ranges[at].0) * self.ranges[at].1);
        let [of_red, of_green, of_blue] = self.shares;
        let red = luma + red * (2.0 - 2.0 * of_red);
        let blue = luma + blue * (2.0 - 2.0 * of_blue);
        [red, (luma - of_red * red - of_blue * blue) / of_green, blue]
            .map(|level| (level + 0.5) as u8)
    }
}
