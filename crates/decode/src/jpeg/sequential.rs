//! Scans that hold all of each block, as in a baseline file.

use alight_core::Error;

use super::bits::Bits;
use super::frame::Frame;
use super::huffman::{Alphabet, Huffman};
use super::idct::{Waves, for_square};
use super::plane::{BlockRow, Plane};
use super::scan::Scan;
use super::skip::SkipTable;
use super::walk::{Slot, Walk, slots};

struct Codes {
    dc: Huffman,
    ac: Huffman,
    skip: SkipTable,
}

pub(super) struct SequentialScan<'a> {
    pub(super) walk: Walk<'a>,
    codes: Vec<Codes>,
    /// Each with the index of its codes.
    slots: Vec<(Slot, usize)>,
}

impl<'a> SequentialScan<'a> {
    pub(super) fn new(frame: &Frame, scan: &Scan<'a>) -> Result<Self, Error> {
        // The two colour components mostly share tables, and then the processor's cache as well.
        let (mut codes, mut indices) = (Vec::new(), Vec::new());
        for (at, member) in scan.members.iter().enumerate() {
            let lists = (&member.dc_codes, &member.ac_codes);
            let twin = scan.members[..at].iter().position(|m| (&m.dc_codes, &m.ac_codes) == lists);
            indices.push(twin.map_or(codes.len(), |twin| indices[twin]));
            if twin.is_none() {
                let dc = Huffman::new(lists.0.as_ref(), Alphabet::Dc)?;
                let ac = Huffman::new(lists.1.as_ref(), Alphabet::SequentialAc)?;
                codes.push(Codes { dc, skip: SkipTable::new(&ac), ac });
            }
        }
        let slots = slots(frame, scan).into_iter().map(|slot| (slot, indices[slot.member]));
        Ok(Self { walk: Walk::new(frame, scan), codes, slots: slots.collect() })
    }

    #[inline(always)]
    pub(super) fn read_band(
        &mut self,
        band: usize,
        waves: &[Waves],
        planes: &mut [Plane],
    ) -> Result<(), Error> {
        let planes: Vec<_> = planes.iter_mut().map(Plane::blocks).collect();
        for row in self.walk.rows(band) {
            let lanes: Vec<_> = (self.slots.iter())
                .map(|&(slot, index)| Lane {
                    component: slot.component,
                    codes: &self.codes[index],
                    waves: &waves[slot.component],
                    target: planes[slot.component].row(slot.row(row), slot.columns()),
                })
                .collect();
            self.walk.read_row(
                #[inline(always)]
                |bits, carry, column| {
                    for lane in &lanes {
                        let dc = carry.read_dc(bits, &lane.codes.dc, lane.component)?;
                        let k = for_square!(lane.waves, read_shown(bits, lane, dc, column))?;
                        lane.codes.skip.finish_block(&lane.codes.ac, bits, k)?;
                    }
                    Some(())
                },
            )?;
        }
        Ok(())
    }
}

/// All that one slot's blocks need along a row.
struct Lane<'r> {
    component: usize,
    codes: &'r Codes,
    waves: &'r Waves,
    target: BlockRow<'r>,
}

/// Draws a block from its first coefficients, and gives the position of the next one.
#[inline(always)]
fn read_shown<const SIDE: usize, const AREA: usize>(
    bits: &mut Bits<'_>,
    lane: &Lane<'_>,
    dc: i16,
    column: usize,
) -> Option<usize> {
    let (mut sum, mut k) = (lane.waves.begin::<AREA>(dc), 1);
    let end = if AREA == 1 { 1 } else { 64 - lane.waves.shown.leading_zeros() as usize };
    while k < end {
        let symbol = lane.codes.ac.read(bits)?;
        k += usize::from(symbol.run);
        sum.add(k, symbol.value());
        k += 1;
    }
    lane.target.put::<SIDE>(column, &sum.finish());
    Some(k)
}
