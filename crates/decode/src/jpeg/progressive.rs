//! Scans that hold some coefficients of each block, or some bits of them.

use std::cell::Cell;

use alight_core::Error;

use super::ac::AcBand;
use super::coefficients::Coefficients;
use super::frame::Frame;
use super::huffman::{Alphabet, Huffman};
use super::plan::Pass;
use super::walk::{Slot, Walk, slots};

pub(super) struct ProgressiveScan<'a> {
    pub(super) walk: Walk<'a>,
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
        Ok(())
    }

    #[inline(always)]
    fn read_dc_row(&mut self, row: usize, all: &mut [Coefficients]) -> Result<(), Error> {
        let weight = i16::from(self.is_shown) << self.low_bit;
        let widths: Vec<_> = all.iter().map(|band| band.columns).collect();
        let all: Vec<_> = all
            .iter_mut()
            .map(|band| Cell::from_mut(&mut band.dc[..]).as_slice_of_cells())
            .collect();
        let lanes: Vec<_> = (self.slots.iter())
            .map(|slot| {
                let (dc, (first, step)) = (all[slot.component], slot.columns());
                let start = slot.row(row) * widths[slot.component] % dc.len() + first;
                (slot.component, self.codes.get(slot.member), &dc[start..], step)
            })
            .collect();
        self.walk.read_row(
            #[inline(always)]
            |bits, carry, column| {
                for &(component, codes, dc, step) in &lanes {
                    let value = match codes {
                        Some(codes) => carry.read_dc(bits, codes, component)?,
                        None => {
                            bits.refill();
                            bits.take(1) as i16
                        }
                    };
                    dc[column * step].update(|known| known | value.wrapping_mul(weight));
                }
                Some(())
            },
        )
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
        let (nonzero, values) = (&mut band.nonzero[start..], &mut band.ac[start..]);
        let (mut zeros, mut unused) = ([0; 72], [0; 64]);
        walk.read_row(
            #[inline(always)]
            |bits, carry, column| {
                let (ended, nonzero) = (&mut carry.ended_blocks, &mut nonzero[column]);
                let values = if SHOWN { &mut values[column] } else { &mut unused };
                match REFINES {
                    true => ac.refine::<SHOWN>(bits, codes, ended, nonzero, values, &mut zeros),
                    false => ac.begin::<SHOWN>(bits, codes, ended, nonzero, values),
                }
            },
        )
    }
}
