//! Decodes a picture from top to bottom, at any scale.
//!
//! All scans advance together, one band of 8 to 32 rows at a time, so even a progressive file
//! needs no buffer but the result.

use alight_core::{Buffer, DecodeRequest, Error};
use multiversion::multiversion;

use super::bits::WINDOW;
use super::coefficients::Coefficients;
use super::colour::ColourModel;
use super::frame::Frame;
use super::header::Header;
use super::idct::Waves;
use super::plan::Plan;
use super::plane::Plane;
use super::progressive::ProgressiveScan;
use super::scale::Scale;
use super::sequential::SequentialScan;

/// An upper bound on what [`decode`] needs besides the result.
pub(super) fn working_bytes(frame: &Frame, plan: &Plan<'_>) -> u64 {
    let blocks: usize = frame.components.iter().map(|c| c.across * c.down * frame.units().0).sum();
    (blocks * 320 + plan.passes.len() * 5 * WINDOW) as u64
}

/// Fills `pixels`, which has the size and the layout of the result.
pub(super) fn decode(
    request: &DecodeRequest,
    header: &Header<'_>,
    scale: &Scale,
    plan: &Plan<'_>,
    pixels: &mut Buffer,
) -> Result<(), Error> {
    let frame = &header.frame;
    let details = || scale.details.iter().copied();
    let waves: Vec<_> =
        details().zip(&plan.known).map(|(detail, known)| Waves::new(detail, known)).collect();
    let mut planes: Vec<_> = (details().zip(&frame.components))
        .map(|(detail, &component)| Plane::new(frame, component, detail, scale.eighths))
        .collect();
    let (mut sequential, mut progressive, mut coefficients) = (Vec::new(), Vec::new(), Vec::new());
    if frame.progressive {
        coefficients.extend(frame.components.iter().map(|&c| Coefficients::new(frame, c)));
    }
    for pass in &plan.passes {
        let shown = waves[pass.scan.members[0].component].shown;
        match frame.progressive {
            true => progressive.push(ProgressiveScan::new(frame, pass, shown)?),
            false => sequential.push(SequentialScan::new(frame, &pass.scan)?),
        }
    }

    let size = scale.apply(frame.size);
    let row_bytes = size.width as usize * header.colour.layout().bytes_per_pixel();
    let mut rows = pixels.chunks_exact_mut(row_bytes).enumerate();
    for band in 0..frame.units().1 {
        request.check_cancelled()?;
        for scan in &mut sequential {
            read_sequential(scan, band, &waves, &mut planes)?;
        }
        for scan in &mut progressive {
            read_progressive(scan, band, &mut coefficients)?;
        }
        for ((coefficients, waves), plane) in coefficients.iter_mut().zip(&waves).zip(&mut planes) {
            drain(coefficients, band, waves, plane);
        }
        // A band's last row waits for the next band, with which it may be blended.
        let ready = frame.unit.1 * scale.eighths - usize::from(band == 0);
        rows.by_ref()
            .take(ready)
            .for_each(|(y, row)| write_row(header.colour, &mut planes, y, row));
    }
    rows.for_each(|(y, row)| write_row(header.colour, &mut planes, y, row));
    Ok(())
}

/// Compiles the inner loops a second time, for x86 processors with wide vectors and bit counting.
macro_rules! kernels {
    ($($function:item)*) => {
        $(#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt+movbe"))] $function)*
    };
}

kernels! {
    fn read_sequential(
        scan: &mut SequentialScan<'_>,
        band: usize,
        waves: &[Waves],
        planes: &mut [Plane],
    ) -> Result<(), Error> {
        scan.read_band(band, waves, planes)
    }

    fn read_progressive(
        scan: &mut ProgressiveScan<'_>,
        band: usize,
        coefficients: &mut [Coefficients],
    ) -> Result<(), Error> {
        scan.read_band(band, coefficients)
    }

    fn drain(coefficients: &mut Coefficients, band: usize, waves: &Waves, plane: &mut Plane) {
        coefficients.drain(band, waves, plane);
    }

    fn write_row(colour: ColourModel, planes: &mut [Plane], y: usize, pixels: &mut [u8]) {
        let mut rows: [&[u8]; 4] = [&[]; 4];
        for (row, plane) in rows.iter_mut().zip(planes) {
            *row = plane.row(y);
        }
        colour.convert(rows, pixels);
    }
}
