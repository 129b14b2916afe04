//! Embedded colour profiles.

use std::fmt;
use std::num::NonZeroUsize;
use std::panic::catch_unwind;
use std::sync::Arc;

use alight_core::{DecodeRequest, Error, ErrorKind};
use lru::LruCache;
use moxcms::{ColorProfile, DataColorSpace, Layout, Transform8BitExecutor, TransformOptions};
use parking_lot::Mutex;

use crate::colour::{ColourCodes, ToneMap};

/// A library holds few distinct profiles, and building one costs more than a thumbnail does.
const REMEMBERED: NonZeroUsize = NonZeroUsize::new(8).unwrap();
/// Pixels are converted in runs of this many bytes, through the stack.
const RUN: usize = 8 << 10;

/// From this mean change in levels, a space is distant. Display P3 and Adobe RGB stay below.
const DISTANT: usize = 12;

/// The conversions for the profiles met last.
pub(super) struct Profiles(Mutex<LruCache<Vec<u8>, Option<Conversion>>>);

impl Profiles {
    /// `None` if the profile is broken or changes nothing.
    pub(super) fn conversion(&self, profile: &[u8]) -> Option<Conversion> {
        if let Some(known) = self.0.lock().get(profile) {
            return known.clone();
        }
        // No profile is worth losing the picture for.
        let built = catch_unwind(|| Conversion::build(profile)).ok().flatten();
        self.0.lock().put(profile.to_vec(), built.clone());
        built
    }
}

impl Default for Profiles {
    fn default() -> Self {
        Self(Mutex::new(LruCache::new(REMEMBERED)))
    }
}

impl fmt::Debug for Profiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Profiles").finish_non_exhaustive()
    }
}

/// Takes four bytes a pixel to sRGB with straight alpha.
#[derive(Clone)]
pub(super) enum Conversion {
    Rgb(Arc<Transform8BitExecutor>),
    /// For a space as far from sRGB as ProPhoto or linear light.
    DistantRgb(Arc<Transform8BitExecutor>),
    Cmyk(Arc<Transform8BitExecutor>),
    /// The sRGB level for each grey level.
    Grey(Arc<[u8; 256]>),
    /// For a profile that names PQ or HLG.
    Hdr(Arc<ToneMap>),
}

impl Conversion {
    fn build(profile: &[u8]) -> Option<Self> {
        let (profile, srgb) =
            (ColorProfile::new_from_slice(profile).ok()?, ColorProfile::new_srgb());
        let named = profile.cicp.map(|cicp| ColourCodes {
            primaries: cicp.color_primaries as u8,
            transfer: cicp.transfer_characteristics as u8,
        });
        if let Some(tone_map) = named.and_then(|codes| ToneMap::new(codes, None)) {
            return Some(Self::Hdr(Arc::new(tone_map)));
        }
        let transform = |from: Layout, to: Layout| {
            profile.create_transform_8bit(from, &srgb, to, TransformOptions::default()).ok()
        };
        match profile.color_space {
            DataColorSpace::Rgb => {
                let transform = transform(Layout::Rgba, Layout::Rgba)?;
                let changes = changes(&*transform)?;
                let mean = changes.iter().map(|&change| usize::from(change)).sum::<usize>()
                    / changes.len();
                match changes.iter().any(|&change| change > 2) {
                    true if mean >= DISTANT => Some(Self::DistantRgb(transform)),
                    true => Some(Self::Rgb(transform)),
                    false => None,
                }
            }
            DataColorSpace::Cmyk => transform(Layout::Rgba, Layout::Rgba).map(Self::Cmyk),
            DataColorSpace::Gray => {
                let (ramp, mut rgb) = (Vec::from_iter(0..=255), [0; 256 * 3]);
                transform(Layout::Gray, Layout::Rgb)?.transform(&ramp, &mut rgb).ok()?;
                Some(Self::Grey(Arc::new(std::array::from_fn(|level| rgb[level * 3 + 1]))))
            }
            _ => None,
        }
    }

    /// The file's channels decide, not its colours, which would differ from size to size.
    pub(super) fn suits(&self, layout: alight_core::Layout) -> bool {
        match self {
            Self::Rgb(_) | Self::DistantRgb(_) | Self::Hdr(_) => {
                layout != alight_core::Layout::Cmyk
            }
            Self::Cmyk(_) => layout == alight_core::Layout::Cmyk,
            Self::Grey(_) => layout == alight_core::Layout::Grey,
        }
    }

    pub(super) fn apply(&self, pixels: &mut [u8], request: &DecodeRequest) -> Result<(), Error> {
        let mut scratch = [0; RUN];
        for run in pixels.chunks_mut(RUN) {
            request.check_cancelled()?;
            match self {
                Self::Rgb(transform) | Self::DistantRgb(transform) | Self::Cmyk(transform) => {
                    let source = &mut scratch[..run.len()];
                    source.copy_from_slice(run);
                    transform.transform(source, run).map_err(|cause| {
                        Error::new(ErrorKind::Other, format!("cannot convert to sRGB: {cause}"))
                    })?;
                }
                Self::Hdr(tone_map) => {
                    for pixel in run.as_chunks_mut::<4>().0 {
                        let signal = [0, 1, 2].map(|channel| f32::from(pixel[channel]) / 255.0);
                        pixel[..3].copy_from_slice(&tone_map.apply(signal));
                    }
                }
                Self::Grey(levels) => {
                    for pixel in run.as_chunks_mut::<4>().0 {
                        let level = levels[usize::from(pixel[0])];
                        pixel[..3].fill(level);
                    }
                }
            }
        }
        Ok(())
    }
}

/// How far each byte of a spread of RGBA colours moves. sRGB is embedded under many names and in many
/// encodings, so it is known by what it does.
fn changes(transform: &Transform8BitExecutor) -> Option<Vec<u8>> {
    const LEVELS: [u8; 8] = [0, 12, 40, 80, 128, 170, 215, 255];
    let colour =
        |index: usize| [LEVELS[index >> 6], LEVELS[index >> 3 & 7], LEVELS[index & 7], 255];
    let probe: Vec<u8> = (0..512).flat_map(colour).collect();
    let mut converted = vec![0; probe.len()];
    transform.transform(&probe, &mut converted).ok()?;
    Some(probe.iter().zip(&converted).map(|(before, after)| before.abs_diff(*after)).collect())
}
