//! Writes random coefficients with any sampling and any scans, which no encoder crate does.

use fastrand::Rng;

use super::pictures::{END, segment};

/// Components, first and last coefficient, previous and new low bit.
pub(super) type Script = [(&'static [usize], usize, usize, u8, u8)];

pub(super) const BASELINE: &Script = &[(&[0, 1, 2], 0, 63, 0, 0)];
pub(super) const SEPARATE: &Script =
    &[(&[0], 0, 63, 0, 0), (&[1], 0, 63, 0, 0), (&[2], 0, 63, 0, 0)];
pub(super) const PARTLY_SEPARATE: &Script = &[(&[0], 0, 63, 0, 0), (&[1, 2], 0, 63, 0, 0)];

/// The order that most progressive files have.
pub(super) const PROGRESSIVE: &Script = &[
    (&[0, 1, 2], 0, 0, 0, 1),
    (&[0], 1, 5, 0, 2),
    (&[2], 1, 63, 0, 1),
    (&[1], 1, 63, 0, 1),
    (&[0], 6, 63, 0, 2),
    (&[0], 1, 63, 2, 1),
    (&[0, 1, 2], 0, 0, 1, 0),
    (&[2], 1, 63, 1, 0),
    (&[1], 1, 63, 1, 0),
    (&[0], 1, 63, 1, 0),
];

pub(super) const COARSE_DC_LAST: &Script = &[
    (&[0], 0, 0, 0, 1),
    (&[1, 2], 0, 0, 0, 1),
    (&[0], 9, 63, 0, 1),
    (&[0], 1, 8, 0, 0),
    (&[0], 9, 63, 1, 0),
    (&[1], 1, 63, 0, 0),
    (&[2], 1, 63, 0, 0),
    (&[0, 1, 2], 0, 0, 1, 0),
];

pub(super) const SCRIPTS: [&Script; 5] =
    [BASELINE, SEPARATE, PARTLY_SEPARATE, PROGRESSIVE, COARSE_DC_LAST];

#[derive(Clone, Copy, Debug)]
pub(super) struct Picture {
    pub(super) seed: u64,
    pub(super) size: (u16, u16),
    pub(super) sampling: [(usize, usize); 3],
    pub(super) step: u8,
    pub(super) restart_interval: u16,
}

impl Picture {
    pub(super) fn new(size: (u16, u16)) -> Self {
        Self { seed: 1, size, sampling: [(2, 2), (1, 1), (1, 1)], step: 3, restart_interval: 0 }
    }

    pub(super) fn write(&self, script: &Script) -> Vec<u8> {
        let mut frame =
            [&[8][..], &self.size.1.to_be_bytes(), &self.size.0.to_be_bytes(), &[3]].concat();
        for (id, (across, down)) in (1..).zip(self.sampling) {
            frame.extend([id, (across << 4 | down) as u8, 0]);
        }
        let mut file = vec![0xFF, 0xD8];
        file.extend(segment(0xDB, &[&[0][..], &[self.step; 64]].concat()));
        file.extend(segment(if script[0].2 == 0 { 0xC2 } else { 0xC0 }, &frame));
        file.extend(segment(0xDD, &self.restart_interval.to_be_bytes()));
        for (class, count) in [(0x00, 12), (0x10, SYMBOLS.len())] {
            let counts =
                (1..=16).map(|n| (0..count).filter(|&i| code_length(i) == n).count() as u8);
            let symbols = (0..count).map(|i| if class == 0 { i as u8 } else { SYMBOLS[i] });
            file.extend(segment(
                0xC4,
                &[class].into_iter().chain(counts).chain(symbols).collect::<Vec<_>>(),
            ));
        }
        for &(components, first, last, high, low) in script {
            let mut header = vec![components.len() as u8];
            header.extend(components.iter().flat_map(|&component| [component as u8 + 1, 0]));
            header.extend([first as u8, last as u8, high << 4 | low]);
            file.extend(segment(0xDA, &header));
            let units = self.units(components);
            let interval =
                Some(self.restart_interval.into()).filter(|&n| n > 0).unwrap_or(units.len());
            for (index, units) in units.chunks(interval).enumerate() {
                file.extend(index.checked_sub(1).iter().flat_map(|n| [0xFF, 0xD0 + (n % 8) as u8]));
                let mut coder = Coder { first, last, refines: high > 0, low, ..Coder::default() };
                units.iter().flatten().for_each(|&at| coder.block(at.0, &self.block(at)));
                file.extend(coder.finish());
            }
        }
        [&file[..], &END].concat()
    }

    /// The component, column and row of every block, unit by unit.
    fn units(&self, components: &[usize]) -> Vec<Vec<(usize, usize, usize)>> {
        let grid = |(columns, rows)| (0..rows).flat_map(move |y| (0..columns).map(move |x| (x, y)));
        let most =
            self.sampling.iter().fold((1, 1), |most, own| (own.0.max(most.0), own.1.max(most.1)));
        let own = if let [only] = components { self.sampling[*only] } else { (1, 1) };
        let columns = (usize::from(self.size.0) * own.0).div_ceil(8 * most.0);
        let rows = (usize::from(self.size.1) * own.1).div_ceil(8 * most.1);
        let unit = |(x, y)| {
            let blocks = components.iter().flat_map(|&component| {
                let step = if components.len() == 1 { (1, 1) } else { self.sampling[component] };
                grid(step).map(move |(dx, dy)| (component, x * step.0 + dx, y * step.1 + dy))
            });
            blocks.collect()
        };
        grid((columns, rows)).map(unit).collect()
    }

    /// Empty, sparse or full, so that there are long runs, and blocks without an end code.
    fn block(&self, (component, x, y): (usize, usize, usize)) -> [i16; 64] {
        let mut rng = Rng::with_seed(self.seed << 32 | (component << 28 | x << 14 | y) as u64);
        let percent = rng.choice([0, 0, 3, 20, 60, 100]).unwrap();
        std::array::from_fn(|k| match k {
            0 => rng.i16(-400..400) / i16::from(self.step),
            _ if rng.u8(..100) < percent => {
                rng.i16(-40..=40) / (1 + k as i16 / 8) / i16::from(self.step)
            }
            _ => 0,
        })
    }
}

/// Small sizes first, so that they get the short codes.
const SYMBOLS: [u8; 176] = {
    let (mut symbols, mut index) = ([0; 176], 0);
    while index < 176 {
        symbols[index] = (((index / 11) << 4) | (index % 11)) as u8;
        index += 1;
    }
    symbols
};

fn code_length(index: usize) -> usize {
    [2, 2, 3, 3, 4, 4, 5, 6, 9, 10, 11, 12, 13].get(index).copied().unwrap_or(if index < 40 {
        14
    } else {
        16
    })
}

#[derive(Default)]
struct Coder {
    first: usize,
    last: usize,
    refines: bool,
    low: u8,
    bits: Vec<bool>,
    dc: [i16; 3],
    ended_blocks: i16,
    held_corrections: Vec<bool>,
}

impl Coder {
    fn block(&mut self, component: usize, block: &[i16; 64]) {
        let dc = block[0] >> self.low;
        if self.first == 0 && self.refines {
            self.put(dc, 1);
        } else if self.first == 0 {
            let difference = dc - std::mem::replace(&mut self.dc[component], dc);
            self.coefficient(0, difference);
        }
        let values: Vec<_> = block[..=self.last]
            .iter()
            .skip(self.first.max(1))
            .map(|v| v / (1 << self.low))
            .collect();
        let refines = self.refines;
        let is_old = |value: i16| refines && value.abs() > 1;
        let coded = values.iter().rposition(|&v| v != 0 && !is_old(v)).map_or(0, |at| at + 1);
        let (mut run, mut corrections) = (0, Vec::new());
        for (at, &value) in values.iter().enumerate() {
            if is_old(value) {
                corrections.push(value & 1 == 1);
            } else if at < coded && (value != 0 || run == 15) {
                self.end_run();
                self.coefficient(std::mem::take(&mut run), value);
                self.bits.append(&mut corrections);
            } else {
                run += 1;
            }
        }
        if coded < values.len() {
            self.ended_blocks += 1;
            self.held_corrections.append(&mut corrections);
        }
        if self.first == 0 {
            self.end_run();
        }
    }

    fn end_run(&mut self) {
        if let Some(size) = self.ended_blocks.checked_ilog2() {
            self.symbol(size as usize, 0);
            let blocks = std::mem::take(&mut self.ended_blocks);
            self.put(blocks, size as usize);
            self.bits.append(&mut self.held_corrections);
        }
    }

    fn coefficient(&mut self, run: usize, value: i16) {
        let size = 16 - value.unsigned_abs().leading_zeros() as usize;
        self.symbol(run, size);
        self.put(if value < 0 { value - 1 } else { value }, size);
    }

    fn symbol(&mut self, run: usize, size: usize) {
        let index = run * 11 + size;
        let pattern: usize = (0..index).map(|earlier| 1 << (16 - code_length(earlier))).sum();
        self.put((pattern >> (16 - code_length(index))) as i16, code_length(index));
    }

    fn put(&mut self, value: i16, count: usize) {
        self.bits.extend((0..count).rev().map(|bit| value >> bit & 1 == 1));
    }

    fn finish(mut self) -> Vec<u8> {
        self.end_run();
        self.bits.resize(self.bits.len().next_multiple_of(8), true);
        let bytes = self
            .bits
            .chunks(8)
            .map(|bits| bits.iter().fold(0, |sum, &bit| sum << 1 | u8::from(bit)));
        bytes.flat_map(|byte| if byte == 0xFF { vec![0xFF, 0] } else { vec![byte] }).collect()
    }
}
