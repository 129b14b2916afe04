//! From HDR signals to sRGB.

use super::ColourCodes;

/// The light of a white page in an HDR picture, by ITU-R BT.2408.
const REFERENCE_NITS: f32 = 203.0;
/// HLG's nominal peak, and the guess for a PQ picture that states none.
const USUAL_PEAK_NITS: f32 = 1000.0;
/// Light up to this share of reference white is kept as it is.
const KNEE: f32 = 0.5;
/// The last index of each table.
const STEPS: usize = 4095;

const FROM_BT2020: [[f32; 3]; 3] =
    [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]];
const FROM_P3: [[f32; 3]; 3] =
    [[1.2249, -0.2249, 0.0], [-0.0421, 1.0421, 0.0], [-0.0196, -0.0786, 1.0983]];
const UNCHANGED: [[f32; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Keeps shadows and middle tones, and rolls highlights off so that the peak becomes white. All
/// channels of a pixel get the same gain, which keeps its hue.
pub(crate) struct ToneMap {
    /// The light for each step of the signal: in reference whites for PQ, of the scene for HLG.
    light: Vec<f32>,
    /// For HLG, from the scene's light to the display's, for each step of the scene's luminance.
    display_gain: Option<Vec<f32>>,
    to_srgb: [[f32; 3]; 3],
    /// The peak's distance from the knee, in units of the room that sRGB has above the knee.
    headroom: f32,
    /// The sRGB level for each step of light.
    levels: Vec<u8>,
}

impl ToneMap {
    /// `None` unless the transfer is PQ or HLG.
    pub(crate) fn new(codes: ColourCodes, peak_nits: Option<f32>) -> Option<Self> {
        let (light, display_gain, peak) = match codes.transfer {
            ColourCodes::PQ => {
                let peak = peak_nits.filter(|&nits| nits > 0.0).unwrap_or(USUAL_PEAK_NITS);
                (table(|signal| pq_nits(signal) / REFERENCE_NITS), None, peak)
            }
            ColourCodes::HLG => {
                let gain =
                    table(|luminance| luminance.powf(0.2) * USUAL_PEAK_NITS / REFERENCE_NITS);
                (table(hlg_scene_light), Some(gain), USUAL_PEAK_NITS)
            }
            _ => return None,
        };
        let to_srgb = match codes.primaries {
            1 | 5..=7 => UNCHANGED,
            11 | 12 => FROM_P3,
            _ => FROM_BT2020,
        };
        let headroom = ((peak / REFERENCE_NITS).max(1.0) - KNEE) / (1.0 - KNEE);
        Some(Self { light, display_gain, to_srgb, headroom, levels: table(srgb_level) })
    }

    /// Takes red, green and blue signals from 0 to 1.
    pub(crate) fn apply(&self, signal: [f32; 3]) -> [u8; 3] {
        let dot = |a: [f32; 3], b: [f32; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let light = signal.map(|signal| self.light[step(signal)]);
        let gain = (self.display_gain.as_ref())
            .map_or(1.0, |gains| gains[step(dot(light, [0.2627, 0.678, 0.0593]))]);
        let light = self.to_srgb.map(|row| dot(row, light) * gain);
        let brightest = light[0].max(light[1]).max(light[2]);
        let gain = if brightest > KNEE { self.rolled_off(brightest) / brightest } else { 1.0 };
        light.map(|light| self.levels[step(light * gain)])
    }

    /// Reinhard's curve from the knee on: it starts at the same slope, and takes the peak to 1.
    fn rolled_off(&self, light: f32) -> f32 {
        let excess = (light - KNEE) / (1.0 - KNEE);
        let squeezed = excess * (1.0 + excess / (self.headroom * self.headroom)) / (1.0 + excess);
        KNEE + (1.0 - KNEE) * squeezed.min(1.0)
    }
}

fn table<T>(function: impl Fn(f32) -> T) -> Vec<T> {
    (0..=STEPS).map(|step| function(step as f32 / STEPS as f32)).collect()
}

fn step(share: f32) -> usize {
    ((share * STEPS as f32 + 0.5) as usize).min(STEPS)
}

/// SMPTE ST 2084.
fn pq_nits(signal: f32) -> f32 {
    let root = signal.powf(32.0 / 2523.0);
    let ratio = (root - 107.0 / 128.0).max(0.0) / (2413.0 / 128.0 - 2392.0 / 128.0 * root);
    10_000.0 * ratio.powf(8192.0 / 1305.0)
}

/// ITU-R BT.2100.
fn hlg_scene_light(signal: f32) -> f32 {
    match signal <= 0.5 {
        true => signal * signal / 3.0,
        false => (((signal - 0.559_910_7) / 0.178_832_77).exp() + 0.284_668_92) / 12.0,
    }
}

fn srgb_level(light: f32) -> u8 {
    let signal = match light <= 0.003_130_8 {
        true => 12.92 * light,
        false => 1.055 * light.powf(1.0 / 2.4) - 0.055,
    };
    (signal * 255.0 + 0.5) as u8
}
