//! From a chunk's stored bytes to its rows.

use std::borrow::Cow;
use std::io::Read;

use alight_core::{DecodeRequest, Error, Size};
use flate2::read::ZlibDecoder;
use weezl::{BitOrder, LzwStatus};

use super::NAME;
use super::directory::Tag;
use super::fax::{self, Coding};
use super::page::{Page, Photometric};
use crate::fault::{corrupt, truncated, unsupported};

/// The schemes that are read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    Fax(Coding),
    Lzw,
    Jpeg,
    Deflate,
    PackBits,
}

impl Compression {
    pub(super) fn new(code: u32) -> Result<Self, Error> {
        Ok(match code {
            1 => Self::None,
            2 => Self::Fax(Coding::ByteAligned),
            3 => Self::Fax(Coding::Group3),
            4 => Self::Fax(Coding::Group4),
            5 => Self::Lzw,
            6 => return Err(unsupported(NAME, "old-style JPEG compression")),
            7 => Self::Jpeg,
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            other => return Err(unsupported(NAME, format_args!("compression {other}"))),
        })
    }

    pub(super) fn has_predictor(self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate)
    }
}

/// The rows of a chunk that lie in the picture, each of [`Page::stride`] bytes.
pub(super) fn read_chunk(
    page: &Page<'_>,
    plane: usize,
    column: u32,
    row: u32,
    request: &DecodeRequest,
) -> Result<Vec<u8>, Error> {
    request.check_cancelled()?;
    let mut data = Cow::from(page.chunk(plane, column, row)?);
    let height = page.chunk_size.height.min(page.size.height - row * page.chunk_size.height);
    let mut rows = vec![0; page.stride() * height as usize];
    if page.compression == Compression::Jpeg {
        return read_jpeg(page, &data, &mut rows, request).map(|()| rows);
    }
    if page.directory.number(Tag::FillOrder)? == Some(2) {
        data.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
    }
    let Some(unit) = subsampling(page)? else {
        return decompress(page, &data, &mut rows, request).map(|()| rows);
    };
    let width = page.chunk_size.width as usize;
    let count = width.div_ceil(unit.0) * (height as usize).div_ceil(unit.1);
    let mut units = vec![0; count * (unit.0 * unit.1 + 2)];
    decompress(page, &data, &mut units, request)?;
    spread_units(&units, unit, width, &mut rows);
    Ok(rows)
}

fn decompress(
    page: &Page<'_>,
    data: &[u8],
    out: &mut [u8],
    request: &DecodeRequest,
) -> Result<(), Error> {
    match page.compression {
        Compression::Fax(coding) => fax::decode(page, coding, data, out, request),
        Compression::Lzw => undo_lzw(data, out),
        Compression::PackBits => unpack_bits(data, out).ok_or_else(|| truncated(NAME)),
        Compression::Deflate => {
            ZlibDecoder::new(data).read_exact(out).map_err(|cause| match cause.kind() {
                std::io::ErrorKind::UnexpectedEof => truncated(NAME),
                _ => corrupt(NAME, cause),
            })
        }
        Compression::None | Compression::Jpeg => {
            { data }.read_exact(out).map_err(|_| truncated(NAME))
        }
    }
}

fn undo_lzw(mut data: &[u8], mut out: &mut [u8]) -> Result<(), Error> {
    // Files from before TIFF 6 start with a clear code whose bits are in the other order.
    let configuration = match data {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Configuration::new(BitOrder::Lsb, 8),
        _ => weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    // A step may spend itself on a code that `weezl` has buffered, and it buffers 64 bits.
    let mut idle_steps = 0;
    while idle_steps < 64 {
        let step = decoder.decode_bytes(data, out);
        data = &data[step.consumed_in..];
        out = &mut out[step.consumed_out..];
        match step.status {
            _ if out.is_empty() => return Ok(()),
            Err(cause) => return Err(corrupt(NAME, cause)),
            Ok(LzwStatus::Done) => break,
            Ok(_) if step.consumed_in + step.consumed_out > 0 => idle_steps = 0,
            Ok(_) => idle_steps += 1,
        }
    }
    Err(truncated(NAME))
}

fn unpack_bits(mut data: &[u8], mut out: &mut [u8]) -> Option<()> {
    while !out.is_empty() {
        let header = data.split_off_first()?.cast_signed();
        if header == i8::MIN {
            continue;
        }
        let run = out.split_off_mut(..out.len().min(usize::from(header.unsigned_abs()) + 1))?;
        match header {
            0.. => run.copy_from_slice(data.split_off(..run.len())?),
            _ => run.fill(*data.split_off_first()?),
        }
    }
    Some(())
}

/// A chunk leaves out the tables that all share.
fn read_jpeg(
    page: &Page<'_>,
    data: &[u8],
    rows: &mut [u8],
    request: &DecodeRequest,
) -> Result<(), Error> {
    let tables = page.directory.values(Tag::JpegTables)?.bytes;
    let file = [tables.strip_suffix(b"\xff\xd9").unwrap_or(tables), data].concat();
    let samples = page.samples / page.planes();
    let is_ycbcr = page.photometric == Photometric::YCbCr;
    if page.bits != 8 || is_ycbcr && samples != 3 {
        return Err(unsupported(NAME, "JPEG compression with this form of samples"));
    }
    let size = Size::new(page.chunk_size.width, (rows.len() / page.stride()) as u32);
    crate::jpeg::decode_chunk(&file, size, samples, is_ycbcr, rows, request)
}

/// The columns and rows of luma that share their chroma, if that is more than one pixel.
fn subsampling(page: &Page<'_>) -> Result<Option<(usize, usize)>, Error> {
    if page.photometric != Photometric::YCbCr {
        return Ok(None);
    }
    let stated = page.directory.values(Tag::Subsampling)?;
    match (stated.get(0).unwrap_or(2), stated.get(1).unwrap_or(2)) {
        (1, 1) => Ok(None),
        (across @ 1..=4, down @ 1..=4)
            if (page.bits, page.samples, page.planes()) == (8, 3, 1)
                && page.predictor == super::page::Predictor::None =>
        {
            Ok(Some((across as usize, down as usize)))
        }
        _ => Err(unsupported(NAME, "this form of subsampled colour")),
    }
}

/// Each unit is its luma samples, then one blue and one red.
fn spread_units(units: &[u8], (across, down): (usize, usize), width: usize, rows: &mut [u8]) {
    let lumas = across * down;
    for (y, row) in rows.as_chunks_mut().0.chunks_exact_mut(width).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let unit = &units[(y / down * width.div_ceil(across) + x / across) * (lumas + 2)..];
            *pixel = [unit[y % down * across + x % across], unit[lumas], unit[lumas + 1]];
        }
    }
}
