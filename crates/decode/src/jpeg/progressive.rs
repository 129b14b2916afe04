//! Scans that hold some coefficients of each block, or some bits of them.

use alight_core::Error;

use super::ac::AcBand;
use super::coefficients::Coefficients;
use super::frame::Frame;
use super::huffman::{Alphabet, Huffman};
use super::plan::Pass;
use super::walk::{Slot, Walk, slots};

pub(super) struct ProgressiveScan<'a> {
    walk: Walk<'a>,
    slots: Vec<Slot>,
    /// For each member, except in a refining DC scan, which has plain bits.
    codes: Vec<Huffman>,
    /// `None` in a DC scan.
    ac: Option<AcBand>,
    low_bit: u8,
    refines: bool,
    is_shown: bool,
}

impl<'a> ProgressiveScan<'a> {
    pub(super) fn new(frame: &Frame, pass: &Pass<'a>, shown: u64) -> Result<Self, Error> {
        let Pass { scan, is_shown } = pass;
        let codes = scan.members.iter().filter_map(|member| match (scan.first, scan.refines) {
            (0, true) => None,
            (0, false) => Some(Huffman::new(member.dc_codes.as_ref(), Alphabet::Dc)),
            (_, false) => Some(Huffman::new(member.ac_codes.as_ref(), Alphabet::FirstAc)),
            (_, true) => Some(Huffman::new(member.ac_codes.as_ref(), Alphabet::RefiningAc)),
        });
        Ok(Self {
            walk: Walk::new(frame, scan),
            slots: slots(frame, scan),
            codes: codes.collect::<Result<_, _>>()?,
            ac: (scan.first > 0).then(|| AcBand::new(scan, shown)),
            low_bit: scan.low_bit,
            refines: scan.refines,
            is_shown: *is_shown,
        })
    }

    #[inline(always)]
    pub(super) fn read_band(&mut self, band: usize, all: &mut [Coefficients]) -> Result<(), Error> {
        for row in self.walk.rows(band) {
            match (self.ac, self.refines, self.is_shown) {
                (None, ..) => self.read_dc_row(row, all),
                (Some(ac), false, false) => self.read_ac_row::<false, false>(ac, row, all),
                (Some(ac), false, true) => self.read_ac_row::<false, true>(ac, row, all),
                (Some(ac), true, false) => self.read_ac_row::<true, false>(ac, row, all),
                (Some(ac), true, true) => self.read_ac_row::<true, true>(ac, row, all),
            }?;
        }
        self.walk.stream.check_within_data()
    }

    #[inline(always)]
    fn read_dc_row(&mut self, row: usize, all: &mut [Coefficients]) -> Result<(), Error> {
        let Self { walk, slots, codes, .. } = self;
        let weight = i16::from(self.is_shown) << self.low_bit;
        let starts: Vec<_> =
            slots.iter().map(|slot| all[slot.component].row_start(slot.row(row))).collect();
        for column in 0..walk.columns {
            walk.advance()?;
            walk.stream.unit(
                #[inline(always)]
                |bits| {
                    for (slot, start) in slots.iter().zip(&starts) {
                        let value = if let Some(codes) = codes.get(slot.member) {
                            let dc = &mut walk.carry.dc[slot.component];
                            *dc = dc.wrapping_add(codes.read(bits)?.value());
                            *dc
                        } else {
                            bits.refill();
                            bits.take(1) as i16
                        };
                        all[slot.component].dc[start + slot.column(column)] |=
                            value.wrapping_mul(weight);
                    }
                    Some(())
                },
            )?;
        }
        Ok(())
    }

    #[inline(always)]
    fn read_ac_row<const REFINES: bool, const SHOWN: bool>(
        &mut self,
        ac: AcBand,
        row: usize,
        all: &mut [Coefficients],
    ) -> Result<(), Error> {
        let (walk, codes) = (&mut self.walk, &self.codes[0]);
        let band = &mut all[self.slots[0].component];
        let start = band.row_start(row);
        let blocks = band.nonzero[start..].iter_mut().zip(&mut band.ac[start..]);
        for (nonzero, values) in blocks.take(walk.columns) {
            walk.advance()?;
            let ended = &mut walk.carry.ended_blocks;
            walk.stream.unit(
                #[inline(always)]
                |bits| match REFINES {
                    true => ac.refine::<SHOWN>(bits, codes, ended, nonzero, values),
                    false => ac.begin::<SHOWN>(bits, codes, ended, nonzero, values),
                },
            )?;
        }
        Ok(())
    }
}
