//! Decodes a picture from top to bottom, at any scale.
//!
//! All scans advance together, one band of 8 to 32 rows at a time, so even a progressive file
//! needs no buffer but the result.

use alight_core::{DecodeRequest, Error, Layout, Region};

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
use super::walk::Walk;
use crate::pixels::kernels;
use crate::shortfall::excuses_rows;

/// An upper bound on what [`decode`] needs besides the result.
pub(super) fn working_bytes(frame: &Frame, plan: &Plan<'_>) -> u64 {
    let blocks: usize = frame.components.iter().map(|c| c.across * c.down * frame.units().0).sum();
    (blocks * 320 + plan.passes.len() * 5 * WINDOW) as u64
}

/// What the rows after a cut are filled with.
const MISSING: u8 = 128;

/// Fills `pixels` with `part` of the picture, which is counted in pixels at this scale. Says whether
/// the file ended early and was allowed to.
pub(super) fn decode(
    request: &DecodeRequest,
    header: &Header<'_>,
    scale: &Scale,
    plan: &Plan<'_>,
    part: Region,
    pixels: &mut [u8],
) -> Result<bool, Error> {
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

    let channels = header.colour.layout().bytes_per_pixel();
    let top = part.top as usize;
    let mut rows = (top..).zip(pixels.chunks_exact_mut(part.size.width as usize * channels));
    let write = |planes: &mut [Plane], (y, row): (usize, &mut [u8])| {
        write_row(header.colour, planes, part.left as usize, y, row);
    };
    let excused = |error: Error, walk: &Walk<'_>| {
        let (missing, whole) = walk.shortfall();
        if excuses_rows(request, &error, missing, whole) { Ok(()) } else { Err(error) }
    };
    let bands = frame.units().1;
    let end = top + part.size.height as usize;
    let mut is_cut = false;
    let mut written = top;
    for band in 0..bands {
        request.check_cancelled()?;
        for scan in &mut sequential {
            if let Err(error) = read_sequential(scan, band, &waves, &mut planes) {
                excused(error, &scan.walk)?;
                is_cut = true;
            }
        }
        // The earlier scans of a progressive file go on, so only some detail is lost.
        for index in 0..progressive.len() {
            if let Err(error) = read_progressive(&mut progressive[index], band, &mut coefficients) {
                excused(error, &progressive[index].walk)?;
                progressive.truncate(index);
                is_cut = true;
                break;
            }
        }
        for ((coefficients, waves), plane) in coefficients.iter_mut().zip(&waves).zip(&mut planes) {
            drain(coefficients, band, waves, plane);
        }
        // A band's last row waits for the next band, with which it may be blended.
        let ready = (band + 1) * frame.unit.1 * scale.eighths - usize::from(band + 1 < bands);
        let count = ready.saturating_sub(written);
        rows.by_ref().take(count).for_each(|row| write(&mut planes, row));
        written += count;
        let is_done = written >= end && !request.verifies();
        if is_done || is_cut && !frame.progressive {
            break;
        }
    }
    let alpha = if header.colour.layout() == Layout::OpaqueRgba { 255 } else { MISSING };
    let grey = [MISSING, MISSING, MISSING, alpha];
    for (_, row) in rows {
        row.iter_mut().zip(grey.iter().cycle()).for_each(|(byte, level)| *byte = *level);
    }
    Ok(is_cut)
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

    fn write_row(colour: ColourModel, planes: &mut [Plane], left: usize, y: usize, pixels: &mut [u8]) {
        let mut rows: [&[u8]; 4] = [&[]; 4];
        for (row, plane) in rows.iter_mut().zip(planes) {
            *row = &plane.row(y)[left..];
        }
        colour.convert(rows, pixels);
    }
}
