//! How each macroblock is predicted from the pixels above it and to its left.

use super::bits::BoolReader;
use super::header::Header;
use super::tables::BLOCK_MODE_PROBABILITIES;

/// A way to predict a block of 4 by 4, in the order of the standard's tables. The first four also
/// serve for a whole macroblock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    #[default]
    Mean,
    TrueMotion,
    Vertical,
    Horizontal,
    DownLeft,
    DownRight,
    VerticalRight,
    VerticalLeft,
    HorizontalDown,
    HorizontalUp,
}

/// The prediction of a macroblock's brightness.
#[derive(Clone, Copy)]
pub(super) enum LumaModes {
    /// Its sixteen DCs then come in a block of their own.
    Whole(Mode),
    Blocks([Mode; 16]),
}

/// What the first partition says about one macroblock.
pub(super) struct Modes {
    pub(super) segment: usize,
    pub(super) has_tokens: bool,
    pub(super) luma: LumaModes,
    pub(super) chroma: Mode,
}

impl Modes {
    /// `above` and `left` are the modes along those edges, and become this macroblock's own.
    #[inline(always)]
    pub(super) fn read(
        header: &mut Header<'_>,
        above: &mut [Mode; 4],
        left: &mut [Mode; 4],
    ) -> Self {
        let mut bits = header.modes;
        bits.refill();
        let segment = header.segment_probabilities.map_or(0, |[first, low, high]| {
            if bits.decide(first) { 2 + bits.digit(high) } else { bits.digit(low) }
        });
        let has_tokens =
            header.skip_probability.is_none_or(|probability| !bits.decide(probability));
        let luma = if bits.decide(145) {
            let mode = match bits.decide(156) {
                false => [Mode::Mean, Mode::Vertical][bits.digit(163) as usize],
                true => [Mode::Horizontal, Mode::TrueMotion][bits.digit(128) as usize],
            };
            (*above, *left) = ([mode; 4], [mode; 4]);
            LumaModes::Whole(mode)
        } else {
            let mut modes = [Mode::Mean; 16];
            for (index, mode) in modes.iter_mut().enumerate() {
                *mode = read_block_mode(&mut bits, above[index % 4], left[index / 4]);
                (above[index % 4], left[index / 4]) = (*mode, *mode);
            }
            LumaModes::Blocks(modes)
        };
        let chroma = match () {
            () if !bits.read(142) => Mode::Mean,
            () if !bits.decide(114) => Mode::Vertical,
            () => [Mode::Horizontal, Mode::TrueMotion][bits.digit(183) as usize],
        };
        header.modes = bits;
        Self { segment: segment as usize, has_tokens, luma, chroma }
    }
}

#[inline(always)]
fn read_block_mode(bits: &mut BoolReader<'_>, above: Mode, left: Mode) -> Mode {
    let probabilities = &BLOCK_MODE_PROBABILITIES[(above as usize * 10 + left as usize) * 9..][..9];
    bits.refill();
    let mut is_further = |node: usize| bits.decide(probabilities[node]);
    match () {
        () if !is_further(0) => Mode::Mean,
        () if !is_further(1) => Mode::TrueMotion,
        () if !is_further(2) => Mode::Vertical,
        () if !is_further(3) => match () {
            () if !is_further(4) => Mode::Horizontal,
            () if !is_further(5) => Mode::DownRight,
            () => Mode::VerticalRight,
        },
        () if !is_further(6) => Mode::DownLeft,
        () if !is_further(7) => Mode::VerticalLeft,
        () if !is_further(8) => Mode::HorizontalDown,
        () => Mode::HorizontalUp,
    }
}
