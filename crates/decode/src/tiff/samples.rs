//! From a row's bytes to numbers.

use super::directory::read_number;
use super::page::{Page, Predictor, SampleFormat};

/// Fills `samples`, pixel by pixel, from row `y` of a chunk's `planes`. Each row can be read once.
///
/// Samples of more than 16 bits are brought to 16, and signed ones are moved up to start at zero.
pub(super) fn read_row(page: &Page<'_>, planes: &mut [Vec<u8>], y: usize, samples: &mut [u32]) {
    let count = planes.len();
    let stride = page.stride();
    for (index, plane) in planes.iter_mut().enumerate() {
        let row = &mut plane[y * stride..][..stride];
        unpack(page, row, samples[index..].iter_mut().step_by(count));
    }
    if page.predictor == Predictor::SampleBefore {
        let mask = u32::MAX >> (32 - page.bits);
        for at in page.samples..samples.len() {
            samples[at] = samples[at].wrapping_add(samples[at - page.samples]) & mask;
        }
    }
    let surplus = page.bits.saturating_sub(16);
    match page.format {
        SampleFormat::Unsigned if surplus == 0 => {}
        SampleFormat::Unsigned => samples.iter_mut().for_each(|sample| *sample >>= surplus),
        SampleFormat::Signed => {
            samples
                .iter_mut()
                .for_each(|sample| *sample = (*sample ^ 1 << (page.bits - 1)) >> surplus);
        }
        SampleFormat::Float => samples.iter_mut().for_each(|sample| {
            *sample = (f32::from_bits(*sample).clamp(0.0, 1.0) * 65535.0 + 0.5) as u32;
        }),
    }
}

fn unpack<'s>(page: &Page<'_>, row: &mut [u8], samples: impl Iterator<Item = &'s mut u32>) {
    let bits = page.bits;
    if page.predictor == Predictor::ByteBefore {
        let step = page.samples / page.planes();
        (step..row.len()).for_each(|at| row[at] = row[at].wrapping_add(row[at - step]));
        let count = row.len() / 4;
        for (at, sample) in samples.enumerate() {
            *sample = u32::from_be_bytes([0, 1, 2, 3].map(|weight| row[weight * count + at]));
        }
    } else if bits == 8 {
        samples.zip(row).for_each(|(sample, byte)| *sample = (*byte).into());
    } else if bits.is_multiple_of(8) {
        for (sample, bytes) in samples.zip(row.chunks_exact(bits / 8)) {
            *sample = read_number(bytes, page.directory.is_big_endian) as u32;
        }
    } else {
        // Other depths are packed from the highest bit, whatever the file's byte order.
        let mut bytes = row.iter();
        let mut window = 0_u32;
        let mut held = 0;
        for sample in samples {
            while held < bits {
                window = window << 8 | bytes.next().map_or(0, |&byte| u32::from(byte));
                held += 8;
            }
            held -= bits;
            *sample = window >> held & ((1 << bits) - 1);
        }
    }
}
