//! What a frame says before its first macroblock.

use alight_core::{Error, Size};

use super::bits::BoolReader;
use super::filter::Strength;
use super::tables::{AC_STEPS, DC_STEPS, DEFAULT_PROBABILITIES, UPDATE_PROBABILITIES};
use super::tokens::Probabilities;
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;
use crate::webp::NAME;

const START_CODE: [u8; 3] = [0x9d, 0x01, 0x2a];

/// The header, and the readers that go on from it.
pub(super) struct Header<'a> {
    pub(super) size: Size,
    pub(super) segments: [Segment; 4],
    /// For the tree that gives each macroblock its segment. Without them, all are in the first.
    pub(super) segment_probabilities: Option<[u8; 3]>,
    /// That a macroblock has coefficients. Without it, all have.
    pub(super) skip_probability: Option<u8>,
    pub(super) has_simple_filter: bool,
    pub(super) probabilities: Box<Probabilities>,
    /// The rest of the first partition, with each macroblock's modes.
    pub(super) modes: BoolReader<'a>,
    /// The partitions of coefficients, which the rows of macroblocks use in turn.
    pub(super) tokens: Vec<BoolReader<'a>>,
}

/// The settings that a macroblock takes from its segment.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    /// Each pair is the quantization step of a block's DC, and that of its other coefficients.
    pub(super) luma_steps: [i32; 2],
    pub(super) luma_dc_steps: [i32; 2],
    pub(super) chroma_steps: [i32; 2],
    /// For a macroblock that is predicted whole, and for one that is predicted block by block.
    pub(super) filter: [Option<Strength>; 2],
}

/// How the segments differ from the frame.
#[derive(Default)]
struct Adjustments {
    /// Whether they replace the frame's values, or are added to them.
    are_absolute: bool,
    quantizers: [i32; 4],
    filter_levels: [i32; 4],
}

impl Adjustments {
    fn apply(&self, own: i32, of_frame: i32) -> i32 {
        if self.are_absolute { own } else { own + of_frame }
    }
}

impl<'a> Header<'a> {
    pub(super) fn read(data: &'a [u8]) -> Result<Self, Error> {
        let (start, rest) = data.split_first_chunk::<10>().ok_or_else(|| truncated(NAME))?;
        let tag = number(start, 0, 3);
        if tag & 1 == 1 || start[3..6] != START_CODE {
            return Err(corrupt(NAME, "its pixel data does not begin with a key frame"));
        }
        let size = Size::new(number(start, 6, 2) & 0x3fff, number(start, 8, 2) & 0x3fff);
        let (first, rest) =
            rest.split_at_checked(tag as usize >> 5).ok_or_else(|| truncated(NAME))?;
        let mut bits = BoolReader::new(first);
        // The colour space has one defined value, and clamping is always done.
        bits.number(2);

        let (adjustments, segment_probabilities) = read_segmentation(&mut bits);
        let has_simple_filter = bits.flag();
        let filters = read_filters(&mut bits, &adjustments);
        let tokens = partitions(rest, 1 << bits.number(2))?;
        let quantizer = bits.number(7);
        let offsets = [(); 5].map(|()| bits.optional_signed(4));
        let segments = std::array::from_fn(|index| {
            let quantizer = adjustments.apply(adjustments.quantizers[index], quantizer);
            Segment::new(quantizer, offsets, filters[index])
        });
        // Whether to keep the probabilities for the next frame, of which there is none.
        bits.flag();
        let probabilities = read_probabilities(&mut bits);
        let skip_probability = bits.flag().then(|| bits.number(8) as u8);
        Ok(Self {
            size,
            segments,
            segment_probabilities,
            skip_probability,
            has_simple_filter,
            probabilities,
            modes: bits,
            tokens,
        })
    }
}

impl Segment {
    fn new(quantizer: i32, offsets: [i32; 5], filter: [Option<Strength>; 2]) -> Self {
        let [luma_dc, second_dc, second_ac, chroma_dc, chroma_ac] = offsets;
        let index = |offset: i32| (quantizer + offset).clamp(0, 127) as usize;
        let dc = |offset: i32| i32::from(DC_STEPS[index(offset)]);
        let ac = |offset: i32| i32::from(AC_STEPS[index(offset)]);
        Self {
            luma_steps: [dc(luma_dc), ac(0)],
            luma_dc_steps: [dc(second_dc) * 2, (ac(second_ac) * 155 / 100).max(8)],
            chroma_steps: [dc(chroma_dc).min(132), ac(chroma_ac)],
            filter,
        }
    }
}

fn read_segmentation(bits: &mut BoolReader<'_>) -> (Adjustments, Option<[u8; 3]>) {
    let mut adjustments = Adjustments::default();
    if !bits.flag() {
        return (adjustments, None);
    }
    let has_map = bits.flag();
    if bits.flag() {
        adjustments.are_absolute = bits.flag();
        adjustments.quantizers = [(); 4].map(|()| bits.optional_signed(7));
        adjustments.filter_levels = [(); 4].map(|()| bits.optional_signed(6));
    }
    let mut probability = |()| if bits.flag() { bits.number(8) as u8 } else { 255 };
    (adjustments, has_map.then(|| [(); 3].map(&mut probability)))
}

/// Gives each segment's [`Segment::filter`].
fn read_filters(
    bits: &mut BoolReader<'_>,
    adjustments: &Adjustments,
) -> [[Option<Strength>; 2]; 4] {
    let level = bits.number(6);
    let sharpness = bits.number(3);
    // Four are for reference frames and four for modes. A key frame uses the first of each.
    let mut deltas = [0; 8];
    let has_deltas = bits.flag();
    if has_deltas && bits.flag() {
        deltas = deltas.map(|_| bits.optional_signed(6));
    }
    adjustments.filter_levels.map(|own| {
        let whole = adjustments.apply(own, level) + deltas[0];
        [whole, whole + deltas[4]].map(|own| Strength::new(own, sharpness).filter(|_| level > 0))
    })
}

/// The lengths of all partitions but the last come first.
fn partitions(data: &[u8], count: usize) -> Result<Vec<BoolReader<'_>>, Error> {
    let split = |data, at| <[u8]>::split_at_checked(data, at).ok_or_else(|| truncated(NAME));
    let (lengths, mut rest) = split(data, 3 * (count - 1))?;
    let mut readers = Vec::with_capacity(count);
    for length in lengths.chunks(3) {
        let (partition, after) = split(rest, number(length, 0, 3) as usize)?;
        readers.push(BoolReader::new(partition));
        rest = after;
    }
    readers.push(BoolReader::new(rest));
    Ok(readers)
}

fn read_probabilities(bits: &mut BoolReader<'_>) -> Box<Probabilities> {
    let mut by_band = DEFAULT_PROBABILITIES;
    for (probability, &update) in by_band.iter_mut().zip(&UPDATE_PROBABILITIES) {
        if bits.read(update) {
            *probability = bits.number(8) as u8;
        }
    }
    Probabilities::new(&by_band)
}
