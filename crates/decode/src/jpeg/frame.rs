//! The picture's size and how its components are sampled.

use alight_core::{Error, Size};

use super::fault::{corrupt, unsupported};

/// One channel. A band holds `down` rows of its blocks, and an interleaved unit `across` columns.
#[derive(Clone, Copy)]
pub(super) struct Component {
    pub(super) id: u8,
    pub(super) across: usize,
    pub(super) down: usize,
    pub(super) quantization_table: usize,
}

/// What the frame header says. Its height may be zero until a later segment gives it.
pub(super) struct Frame {
    pub(super) size: Size,
    pub(super) progressive: bool,
    pub(super) components: Vec<Component>,
    /// The largest `across` and `down` of any component.
    pub(super) unit: (usize, usize),
}

impl Frame {
    pub(super) fn is_marker(marker: u8) -> bool {
        matches!(marker, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF | 0xF7)
    }

    pub(super) fn parse(marker: u8, body: &[u8]) -> Result<Self, Error> {
        match marker {
            0xC0..=0xC2 => {}
            0xC3 | 0xCB | 0xF7 => return Err(unsupported("lossless coding")),
            0xC9 | 0xCA => return Err(unsupported("arithmetic coding")),
            _ => return Err(unsupported("hierarchical coding")),
        }
        let too_short = || corrupt("its frame header is too short");
        let (&[depth, h0, h1, w0, w1, count], rest) =
            body.split_first_chunk().ok_or_else(too_short)?;
        let side = |bytes| u32::from(u16::from_be_bytes(bytes));
        let size = Size::new(side([w0, w1]), side([h0, h1]));
        if depth != 8 {
            return Err(unsupported(&format!("{depth} bits a sample")));
        }
        if !matches!(count, 1 | 3 | 4) {
            return Err(unsupported(&format!("{count} components")));
        }
        if size.width == 0 {
            return Err(corrupt("its width is zero"));
        }
        let mut components = Vec::new();
        for &[id, sampling, table] in
            rest.as_chunks().0.get(..count.into()).ok_or_else(too_short)?
        {
            let (across, down) = (usize::from(sampling >> 4), usize::from(sampling & 15));
            if !matches!((across, down, table), (1..=4, 1..=4, 0..=3)) {
                return Err(corrupt("a component's sampling or table is out of range"));
            }
            // Sampling is relative, so it means nothing for a lone component.
            let (across, down) = if count == 1 { (1, 1) } else { (across, down) };
            components.push(Component { id, across, down, quantization_table: table.into() });
        }
        let unit = components.iter().fold((1, 1), |(x, y), c| (c.across.max(x), c.down.max(y)));
        Ok(Self { size, progressive: marker == 0xC2, components, unit })
    }

    /// The columns and rows of interleaved units. Each row is one band of the picture.
    pub(super) fn units(&self) -> (usize, usize) {
        self.samples(1, 1)
    }

    /// The columns and rows that cover the picture, if a unit has this many of each.
    pub(super) fn samples(&self, across: usize, down: usize) -> (usize, usize) {
        (
            (self.size.width as usize * across).div_ceil(8 * self.unit.0),
            (self.size.height as usize * down).div_ceil(8 * self.unit.1),
        )
    }
}
