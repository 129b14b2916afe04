//! Scans that hold all of each block, as in a baseline file.

use alight_core::Error;

use super::bits::Bits;
use super::frame::Frame;
use super::huffman::{Alphabet, Huffman};
use super::idct::{Waves, for_square};
use super::plane::Plane;
use super::scan::Scan;
use super::skip::SkipTable;
use super::walk::{Slot, Walk, slots};

struct Codes {
    dc: Huffman,
    ac: Huffman,
    skip: SkipTable,
}

pub(super) struct SequentialScan<'a> {
    walk: Walk<'a>,
    codes: Vec<Codes>,
    /// Each with the index of its codes, and where its current row starts in the plane.
    slots: Vec<(Slot, usize, usize)>,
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
        let slots = slots(frame, scan).into_iter().map(|slot| (slot, indices[slot.member], 0));
        Ok(Self { walk: Walk::new(frame, scan), codes, slots: slots.collect() })
    }

    #[inline(always)]
    pub(super) fn read_band(
        &mut self,
        band: usize,
        waves: &[Waves],
        planes: &mut [Plane],
    ) -> Result<(), Error> {
        let Self { walk, codes, slots } = self;
        for row in walk.rows(band) {
            for (slot, _, row_start) in slots.iter_mut() {
                *row_start = planes[slot.component].block_row(slot.row(row));
            }
            for column in 0..walk.columns {
                walk.advance()?;
                walk.stream.unit(
                    #[inline(always)]
                    |bits| {
                        for (slot, index, row_start) in slots.iter() {
                            let (codes, dc) = (&codes[*index], &mut walk.carry.dc[slot.component]);
                            let (waves, plane) =
                                (&waves[slot.component], &mut planes[slot.component]);
                            *dc = dc.wrapping_add(codes.dc.read(bits)?.value());
                            let at = (*row_start, slot.column(column));
                            for_square!(
                                plane.detail,
                                read_block(bits, codes, *dc, waves, plane, at)
                            )?;
                        }
                        Some(())
                    },
                )?;
            }
        }
        walk.stream.check_within_data()
    }
}

#[inline(always)]
fn read_block<const SIDE: usize, const AREA: usize>(
    bits: &mut Bits<'_>,
    codes: &Codes,
    dc: i16,
    waves: &Waves,
    plane: &mut Plane,
    (row_start, column): (usize, usize),
) -> Option<()> {
    let (mut sum, mut k) = (waves.begin::<AREA>(dc), 1);
    let end = if AREA == 1 { 1 } else { 64 - waves.shown.leading_zeros() as usize };
    while k < end {
        let symbol = codes.ac.read(bits)?;
        k += usize::from(symbol.run);
        sum.add(k, symbol.value());
        k += 1;
    }
    plane.put::<SIDE>(row_start, column, &sum.finish());
    codes.skip.finish_block(&codes.ac, bits, k)
}
