//! Writes the items of a file.

use crate::ffmpeg::encode;
use crate::loading::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Codec {
    Av1,
    Hevc,
}

pub(super) const CODECS: [Codec; 2] = [Codec::Av1, Codec::Hevc];

/// Its id is its position in the file, from 1. The first is the primary one.
#[derive(Clone)]
pub(super) struct Item {
    kind: &'static [u8; 4],
    pub(super) data: Vec<u8>,
    properties: Vec<Vec<u8>>,
    references: Vec<Vec<u8>>,
}

impl Item {
    fn new(kind: &'static [u8; 4], size: (u32, u32), data: Vec<u8>) -> Self {
        Self { kind, data, properties: Vec::new(), references: Vec::new() }
            .with(b"ispe", &words(&[0, size.0, size.1]))
    }

    /// `format` is ffmpeg's pixel format, and any options after it.
    pub(super) fn coded(
        codec: Codec,
        size: (u32, u32),
        format: &str,
        colour: impl FnMut(u32, u32) -> Rgba,
    ) -> Self {
        let rgba = samples(size, colour);
        if codec == Codec::Av1 {
            let arguments = format!("-pix_fmt {format} -c:v libaom-av1 -crf 2 -cpu-used 8 -f obu");
            return Self::new(b"av01", size, encode(size, &rgba, &arguments, "obu"));
        }
        let arguments =
            format!("-pix_fmt {format} -c:v libx265 -x265-params qp=4:info=0:log-level=none");
        let stream = encode(size, &rgba, &arguments, "hevc");
        let starts: Vec<_> =
            (0..stream.len()).filter(|&at| stream[at..].starts_with(&[0, 0, 1])).collect();
        let mut configuration = [&[0; 21][..], &[3, 3]].concat();
        let mut data = Vec::new();
        for (index, start) in starts.iter().enumerate() {
            let mut unit =
                &stream[start + 3..starts.get(index + 1).copied().unwrap_or(stream.len())];
            unit = unit.strip_suffix(&[0]).unwrap_or(unit);
            let length = (unit.len() as u32).to_be_bytes();
            match unit[0] >> 1 {
                kind @ 32..=34 => {
                    configuration.extend([&[kind, 0, 1], &length[2..], unit].concat())
                }
                _ => data.extend([&length, unit].concat()),
            }
        }
        Self::new(b"hvc1", size, data).with(b"hvcC", &configuration)
    }

    /// Its tiles are the items that follow it.
    pub(super) fn grid(size: (u32, u32), columns: u8, rows: u8) -> Self {
        let data = [&[0, 1, rows - 1, columns - 1][..], &words(&[size.0, size.1])].concat();
        Self::new(b"grid", size, data).naming(b"dimg", &Vec::from_iter(2..2 + columns * rows))
    }

    pub(super) fn with(mut self, kind: &[u8; 4], body: &[u8]) -> Self {
        self.properties.push(boxed(kind, body));
        self
    }

    pub(super) fn naming(mut self, reason: &[u8; 4], ids: &[u8]) -> Self {
        let ids = ids.iter().flat_map(|&id| [0, id]);
        self.references.push(
            [&reason[..], &[0, ids.clone().count() as u8 / 2], &Vec::from_iter(ids)].concat(),
        );
        self
    }
}

pub(super) fn words(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

fn boxed(kind: &[u8], body: &[u8]) -> Vec<u8> {
    [&words(&[body.len() as u32 + 8]), kind, body].concat()
}

pub(super) fn file(codec: Codec, items: &[Item]) -> Vec<u8> {
    let brands =
        boxed(b"ftyp", if codec == Codec::Av1 { b"avif\0\0\0\0mif1" } else { b"heic\0\0\0\0mif1" });
    let start = brands.len() + meta(items, 0).len() + 8;
    let data: Vec<u8> = items.iter().flat_map(|item| item.data.clone()).collect();
    [brands, meta(items, start as u32), boxed(b"mdat", &data)].concat()
}

fn meta(items: &[Item], mut start: u32) -> Vec<u8> {
    let count = items.len() as u8;
    let mut kinds = vec![0, 0, 0, 0, 0, count];
    let mut locations = vec![0, 0, 0, 0, 0x44, 0, 0, count];
    let mut references = vec![0; 4];
    let mut associations = words(&[0, count.into()]);
    let mut properties = Vec::new();
    for (id, item) in (1..).zip(items) {
        kinds.extend(boxed(b"infe", &[&[2, 0, 0, 0, 0, id, 0, 0][..], item.kind, &[0]].concat()));
        locations
            .extend([&[0, id, 0, 0, 0, 1][..], &words(&[start, item.data.len() as u32])].concat());
        start += item.data.len() as u32;
        for reference in &item.references {
            references.extend(boxed(&reference[..4], &[&[0, id], &reference[4..]].concat()));
        }
        associations.extend([0, id, item.properties.len() as u8]);
        for property in &item.properties {
            properties.push(property.clone());
            associations.push(properties.len() as u8);
        }
    }
    let described = [boxed(b"ipco", &properties.concat()), boxed(b"ipma", &associations)].concat();
    let parts = [
        vec![0; 4],
        boxed(b"pitm", &[0, 0, 0, 0, 0, 1]),
        boxed(b"iinf", &kinds),
        boxed(b"iloc", &locations),
        boxed(b"iref", &references),
        boxed(b"iprp", &described),
    ];
    boxed(b"meta", &parts.concat())
}
