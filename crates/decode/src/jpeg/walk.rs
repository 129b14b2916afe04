//! Goes through a scan's units, a band at a time.

use std::ops::Range;

use alight_core::Error;

use super::bits::{Bits, Stream};
use super::frame::Frame;
use super::huffman::Huffman;
use super::scan::Scan;

/// The position of one block in every unit.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Its index among the scan's members.
    pub(super) member: usize,
    pub(super) component: usize,
    offset: (usize, usize),
    step: (usize, usize),
}

impl Slot {
    /// The column of its first block, and the columns from one to the next.
    pub(super) fn columns(&self) -> (usize, usize) {
        (self.offset.0, self.step.0)
    }

    pub(super) fn row(&self, unit_row: usize) -> usize {
        unit_row * self.step.1 + self.offset.1
    }
}

/// The blocks of one of `scan`'s units, in the order in which they are coded.
pub(super) fn slots(frame: &Frame, scan: &Scan<'_>) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (member, component) in scan.members.iter().map(|member| member.component).enumerate() {
        let sampling = frame.components[component];
        let step = if scan.members.len() == 1 { (1, 1) } else { (sampling.across, sampling.down) };
        let offsets = (0..step.1).flat_map(|y| (0..step.0).map(move |x| (x, y)));
        slots.extend(offsets.map(|offset| Slot { member, component, offset, step }));
    }
    slots
}

/// What one block passes on to the next, until a restart marker.
#[derive(Clone, Copy, Default)]
pub(super) struct Carry {
    /// The last DC coefficient of each component.
    dc: [i16; 4],
    /// How many more blocks have no new coefficient.
    pub(super) ended_blocks: u32,
}

impl Carry {
    /// Reads a DC coefficient, which is coded as its difference from the last.
    #[inline(always)]
    pub(super) fn read_dc(
        &mut self,
        bits: &mut Bits<'_>,
        codes: &Huffman,
        component: usize,
    ) -> Option<i16> {
        let dc = &mut self.dc[component % 4];
        *dc = dc.wrapping_add(codes.read(bits)?.value());
        Some(*dc)
    }
}

pub(super) struct Walk<'a> {
    stream: Stream<'a>,
    carry: Carry,
    columns: usize,
    rows: usize,
    rows_in_band: usize,
    restart_interval: usize,
    until_restart: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn new(frame: &Frame, scan: &Scan<'a>) -> Self {
        let (columns, rows) = scan.units(frame);
        let restart_interval =
            if scan.restart_interval == 0 { usize::MAX } else { scan.restart_interval };
        Self {
            stream: Stream::new(scan.data, slots(frame, scan).len()),
            carry: Carry::default(),
            columns,
            rows,
            rows_in_band: match &scan.members[..] {
                [only] => frame.components[only.component].down,
                _ => 1,
            },
            restart_interval,
            until_restart: restart_interval,
        }
    }

    /// After an error: the units from the one that failed to the end, and all that the scan has.
    pub(super) fn shortfall(&self) -> (u64, u64) {
        let whole = self.columns * self.rows;
        ((whole - self.stream.units_begun.saturating_sub(1)) as u64, whole as u64)
    }

    /// The rows of units in a band.
    pub(super) fn rows(&self, band: usize) -> Range<usize> {
        band * self.rows_in_band..self.rows.min((band + 1) * self.rows_in_band)
    }

    /// Calls `read` with the column of each unit in the next row, as [`Stream::read_units`] does.
    #[inline(always)]
    pub(super) fn read_row(
        &mut self,
        mut read: impl FnMut(&mut Bits<'_>, &mut Carry, usize) -> Option<()>,
    ) -> Result<(), Error> {
        let (mut carry, mut start) = (self.carry, 0);
        while start < self.columns {
            if self.until_restart == 0 {
                self.stream.restart()?;
                (carry, self.until_restart) = (Carry::default(), self.restart_interval);
            }
            let count = self.until_restart.min(self.columns - start);
            self.stream.read_units(
                start..start + count,
                #[inline(always)]
                |bits, column| read(bits, &mut carry, column),
            )?;
            (start, self.until_restart) = (start + count, self.until_restart - count);
        }
        self.carry = carry;
        Ok(())
    }
}
