//! The chunks of a RIFF file.

use crate::little_endian::number;

/// Whole chunks, as their names and data.
#[derive(Clone)]
pub(super) struct Chunks<'a> {
    rest: &'a [u8],
    is_cut: bool,
}

impl<'a> Chunks<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { rest: bytes, is_cut: false }
    }

    pub(super) fn of_file(file: &'a [u8]) -> Self {
        // `tail` is the least that is a cut chunk rather than junk.
        let (declared, tail) = match number(file, 4, 4) {
            // A writer that cannot go back leaves it so.
            0 => (file.len(), 1),
            length => ((length as usize).saturating_add(8), 8),
        };
        // Writers often leave out the last byte of padding.
        let is_cut = file.len() + 1 < declared;
        let chunks =
            Self { rest: file.get(12..declared.min(file.len())).unwrap_or_default(), is_cut };
        let mut after_last = chunks.clone();
        after_last.by_ref().for_each(drop);
        Self { is_cut: is_cut || after_last.rest.len() >= tail, ..chunks }
    }

    /// Whether the file ends before its header or its last chunk says that it does.
    pub(super) fn is_cut(&self) -> bool {
        self.is_cut
    }

    pub(super) fn first(&self, name: &[u8; 4]) -> Option<&'a [u8]> {
        self.clone().find_map(|(kind, data)| (kind == name).then_some(data))
    }

    /// The chunks that are not yet read, as bytes.
    pub(super) fn rest(&self) -> &'a [u8] {
        self.rest
    }
}

impl<'a> Iterator for Chunks<'a> {
    type Item = (&'a [u8; 4], &'a [u8]);

    fn next(&mut self) -> Option<Self::Item> {
        let (kind, length) = (self.rest.first_chunk()?, number(self.rest, 4, 4) as usize);
        let (data, after) = self.rest.get(8..)?.split_at_checked(length)?;
        self.rest = after.get(length % 2..).unwrap_or_default();
        Some((kind, data))
    }
}

/// Whether the chunk in which a file is cut would have been its last.
pub(super) fn lacks_only_one_chunk(file: &[u8]) -> bool {
    let mut chunks = Chunks::of_file(file);
    chunks.by_ref().for_each(drop);
    let end = (file.len() - chunks.rest.len()) as u64 + u64::from(number(chunks.rest, 4, 4));
    end + 1 >= number(file, 4, 4).into()
}

pub(super) fn write_chunk(file: &mut Vec<u8>, kind: &[u8; 4], data: &[u8]) {
    let padding = &[0][..data.len() % 2];
    for part in [kind, &(data.len() as u32).to_le_bytes(), data, padding] {
        file.extend_from_slice(part);
    }
}
