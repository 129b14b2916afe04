//! Goes through a scan's units, a band at a time.

use std::ops::Range;

use alight_core::Error;

use super::bits::Stream;
use super::frame::Frame;
use super::scan::Scan;

/// The place of one block in every unit.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Its index among the scan's members.
    pub(super) member: usize,
    pub(super) component: usize,
    offset: (usize, usize),
    step: (usize, usize),
}

impl Slot {
    #[inline(always)]
    pub(super) fn column(&self, unit_column: usize) -> usize {
        unit_column * self.step.0 + self.offset.0
    }

    #[inline(always)]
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
#[derive(Default)]
pub(super) struct Carry {
    /// The last DC coefficient of each component.
    pub(super) dc: [i16; 4],
    /// How many more blocks have no new coefficient.
    pub(super) ended_blocks: u32,
}

pub(super) struct Walk<'a> {
    pub(super) stream: Stream<'a>,
    pub(super) carry: Carry,
    pub(super) columns: usize,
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

    /// The rows of units in a band.
    pub(super) fn rows(&self, band: usize) -> Range<usize> {
        band * self.rows_in_band..self.rows.min((band + 1) * self.rows_in_band)
    }

    /// Call before each unit.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<(), Error> {
        if self.until_restart == 0 {
            self.stream.restart()?;
            (self.carry, self.until_restart) = (Carry::default(), self.restart_interval);
        }
        self.until_restart -= 1;
        Ok(())
    }
}
