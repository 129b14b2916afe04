//! The bitmap headers of Windows and OS/2, which BMP and ICO share.

use alight_core::{Error, ErrorKind, Size};

use super::NAME;
use crate::fault::{corrupt, truncated};
use crate::little_endian::number;

const PLAIN: u32 = 0;
const RLE8: u32 = 1;
const RLE4: u32 = 2;
const MASKED: u32 = 3;
const MASKED_WITH_ALPHA: u32 = 6;
/// The header of the first OS/2, with short fields and three bytes a colour.
const CORE_LENGTH: usize = 12;

pub(crate) struct Header<'a> {
    pub(crate) size: Size,
    pub(crate) depth: u32,
    /// With any masks that follow it.
    pub(crate) length: usize,
    pub(super) icc_profile: Option<&'a [u8]>,
    is_top_down: bool,
    compression: u32,
    colours: u32,
    /// Red, green, blue and alpha.
    masks: [u32; 4],
}

impl<'a> Header<'a> {
    pub(crate) fn read(bitmap: &'a [u8]) -> Result<Self, Error> {
        let stated = number(bitmap, 0, 4) as usize;
        let fields = bitmap.get(..stated.max(4)).ok_or_else(|| truncated(NAME))?;
        let word = |at: usize| number(fields, at, 4);
        let (width, height, depth) = match stated {
            CORE_LENGTH => (number(fields, 4, 2), number(fields, 6, 2), number(fields, 10, 2)),
            16..=124 => (word(4), word(8), number(fields, 14, 2)),
            _ => return Err(corrupt(NAME, format_args!("its header has {stated} bytes"))),
        };
        if width.cast_signed() < 0 {
            return Err(corrupt(NAME, "its width is negative"));
        }
        let (compression, mask_count) = match (word(16), depth) {
            (PLAIN | RLE8 | RLE4, _) => (word(16), 0),
            (MASKED, 16 | 32) => (MASKED, 3),
            (MASKED_WITH_ALPHA, 16 | 32) => (MASKED, 4),
            (other, _) => return Err(unsupported(&format!("compression method {other}"))),
        };
        if !matches!(depth, 1 | 2 | 4 | 8 | 16 | 24 | 32) {
            return Err(unsupported(&format!("{depth} bits a pixel")));
        }
        let length = if mask_count == 0 { stated } else { stated.max(40 + mask_count * 4) };
        // The 64-byte header is OS/2's, with other fields where Windows has the masks.
        let masks = if stated == 64 { &[] } else { bitmap.get(..length).unwrap_or_default() };
        let has_profile = fields.get(56..60) == Some(b"DEBM");
        let profile = bitmap.get(word(112) as usize..).and_then(|at| at.get(..word(116) as usize));
        Ok(Self {
            size: Size::new(width, height.cast_signed().unsigned_abs()),
            depth,
            length,
            icc_profile: profile.filter(|_| has_profile),
            is_top_down: height.cast_signed() < 0,
            compression,
            colours: word(32),
            masks: [40, 44, 48, 52].map(|at| number(masks, at, 4)),
        })
    }

    pub(crate) fn palette_bytes(&self) -> usize {
        let colours = match self.colours {
            0 if self.depth <= 8 => 1 << self.depth,
            stated => stated.min(1 << 16) as usize,
        };
        colours * self.bytes_per_colour()
    }

    /// The bytes of one stored row at this depth, with its padding.
    pub(crate) fn stride(&self, depth: u32) -> u64 {
        (u64::from(self.size.width) * u64::from(depth)).div_ceil(32) * 4
    }

    pub(super) fn declares_alpha(&self) -> bool {
        self.masks[3] == 0xff00_0000
    }

    /// Takes the spare byte of plain 32-bit pixels as alpha.
    pub(crate) fn use_fourth_byte(&mut self) {
        if (self.compression, self.depth) == (PLAIN, 32) {
            (self.compression, self.masks) = (MASKED, [0xff_0000, 0xff00, 0xff, 0xff00_0000]);
        }
    }

    pub(super) fn is_run_length_coded(&self) -> bool {
        matches!(self.compression, RLE8 | RLE4)
    }

    /// Red, green and blue for every index; black where the palette is short.
    pub(super) fn colours(&self, palette: &[u8]) -> [[u8; 3]; 256] {
        let stored = &palette[..palette.len().min(self.palette_bytes())];
        let mut colours = [[0; 3]; 256];
        for (colour, bgr) in colours.iter_mut().zip(stored.chunks_exact(self.bytes_per_colour())) {
            *colour = [bgr[2], bgr[1], bgr[0]];
        }
        colours
    }

    /// The same header in the one form that holds every case, followed by a full palette.
    pub(super) fn normalised(&self, colours: &[[u8; 3]; 256]) -> Vec<u8> {
        let Size { width, height } = self.size;
        let height = if self.is_top_down { height.wrapping_neg() } else { height };
        let planes_and_depth = 1 | self.depth << 16;
        let fields = [56, width, height, planes_and_depth, self.compression, 0, 0, 0, 0, 0];
        let used = if self.depth <= 8 { 1 << self.depth } else { 0 };
        let palette = colours[..used].iter().flat_map(|&[red, green, blue]| [blue, green, red, 0]);
        fields.into_iter().chain(self.masks).flat_map(u32::to_le_bytes).chain(palette).collect()
    }

    fn bytes_per_colour(&self) -> usize {
        if self.length == CORE_LENGTH { 3 } else { 4 }
    }
}

fn unsupported(what: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("a BMP with {what} is not supported"))
}
