//! The tables in force at one point of a file.

use std::borrow::Cow;

use alight_core::Error;

use super::fault::corrupt;
use super::segments::{HUFFMAN_TABLES, QUANTIZATION_TABLES, RESTART_INTERVAL, Segment};

/// The step of each coefficient, in zigzag order.
pub(super) type Quantization = [u16; 64];

/// How many codes there are of each length from 1 to 16, then their symbols.
pub(super) type CodeList<'a> = Cow<'a, [u8]>;

#[derive(Default)]
pub(super) struct Tables<'a> {
    quantization: [Option<Quantization>; 4],
    /// For DC, then for AC.
    huffman: [[Option<&'a [u8]>; 4]; 2],
    /// Units between restart markers, or zero for no markers.
    pub(super) restart_interval: usize,
}

impl<'a> Tables<'a> {
    /// Takes in whatever tables `segment` defines.
    pub(super) fn update(&mut self, segment: &Segment<'a>) -> Result<(), Error> {
        let (read, name) = match segment.marker {
            QUANTIZATION_TABLES => (self.read_quantization(segment.body), "quantization table"),
            HUFFMAN_TABLES => (self.read_huffman(segment.body), "Huffman table"),
            RESTART_INTERVAL => (self.read_restart_interval(segment.body), "restart interval"),
            _ => return Ok(()),
        };
        read.ok_or_else(|| corrupt(&format!("a {name} is malformed")))
    }

    pub(super) fn quantization(&self, index: usize) -> Result<Quantization, Error> {
        self.quantization[index].ok_or_else(|| corrupt("a quantization table is missing"))
    }

    pub(super) fn dc_codes(&self, index: u8) -> Option<CodeList<'a>> {
        self.codes(0, index.into())
    }

    pub(super) fn ac_codes(&self, index: u8) -> Option<CodeList<'a>> {
        self.codes(1, index.into())
    }

    fn codes(&self, class: usize, index: usize) -> Option<CodeList<'a>> {
        let defined = self.huffman[class].get(index)?.map(Cow::Borrowed);
        defined.or_else(|| standard_codes(class, index).map(Cow::Owned))
    }

    fn read_quantization(&mut self, mut body: &[u8]) -> Option<()> {
        while let Some((&id, rest)) = body.split_first() {
            let width = if id >> 4 == 0 { 1 } else { 2 };
            let steps;
            (steps, body) = rest.split_at_checked(64 * width)?;
            *self.quantization.get_mut(usize::from(id & 15))? = Some(std::array::from_fn(|k| {
                steps[k * width..][..width].iter().fold(0, |sum, &byte| sum << 8 | u16::from(byte))
            }));
        }
        Some(())
    }

    fn read_huffman(&mut self, mut body: &'a [u8]) -> Option<()> {
        while let Some((&id, rest)) = body.split_first() {
            let symbols: usize = rest.get(..16)?.iter().map(|&count| usize::from(count)).sum();
            let codes;
            (codes, body) = rest.split_at_checked(16 + symbols)?;
            *self.huffman.get_mut(usize::from(id >> 4))?.get_mut(usize::from(id & 15))? =
                Some(codes);
        }
        Some(())
    }

    fn read_restart_interval(&mut self, body: &[u8]) -> Option<()> {
        self.restart_interval = u16::from_be_bytes(*body.first_chunk()?).into();
        Some(())
    }
}

/// The example tables of ITU-T T.81, annex K, which Motion JPEG frames use without defining them.
fn standard_codes(class: usize, index: usize) -> Option<Vec<u8>> {
    let (counts, leading): ([u8; 16], &[u8]) = match (class, index) {
        (0, 0) => ([0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0], &[]),
        (0, 1) => ([0, 3, 1, 1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0], &[]),
        (1, 0) => (
            [0, 2, 1, 3, 3, 2, 4, 3, 5, 5, 4, 4, 0, 0, 1, 125],
            b"\x01\x02\x03\x00\x04\x11\x05\x12\x21\x31\x41\x06\x13\x51\x61\x07\x22\x71\x14\x32\
              \x81\x91\xA1\x08\x23\x42\xB1\xC1\x15\x52\xD1\xF0\x24\x33\x62\x72\x82",
        ),
        (1, 1) => (
            [0, 2, 1, 2, 4, 4, 3, 4, 7, 5, 4, 4, 0, 1, 2, 119],
            b"\x00\x01\x02\x03\x11\x04\x05\x21\x31\x06\x12\x41\x51\x07\x61\x71\x13\x22\x32\x81\
              \x08\x14\x42\x91\xA1\xB1\xC1\x09\x23\x33\x52\xF0\x15\x62\x72\xD1\x0A\x16\x24\x34\
              \xE1\x25\xF1",
        ),
        _ => return None,
    };
    // The other symbols follow in their natural order.
    let others = (0..=255).filter(|symbol| match class {
        0 => *symbol <= 11,
        _ => matches!(symbol & 15, 1..=10) && !leading.contains(symbol),
    });
    Some(counts.into_iter().chain(leading.iter().copied()).chain(others).collect())
}
