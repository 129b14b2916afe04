//! The parts of a large remote file that a decoder needs, fetched without the rest.

use std::fmt;
use std::ops::Range;

/// Some ranges of a remote file, such as the index of a video and the data of one frame.
/// [`Decoder::needs`](crate::Decoder::needs) says which.
pub struct Excerpt {
    file_length: u64,
    /// Each with its offset in the file, in the order fetched. The first starts the file.
    pieces: Vec<(u64, Vec<u8>)>,
}

/// What a decoder still needs of a file, beyond an [`Excerpt`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Needed {
    /// The whole file.
    #[default]
    Everything,
    /// These bytes next. The decoder is asked again once [`Excerpt::get`] has them.
    Bytes(Range<u64>),
    /// Nothing more.
    Nothing,
}

impl Excerpt {
    /// The `start` of a file, to test a decoder without a loader.
    pub fn new(file_length: u64, start: Vec<u8>) -> Self {
        Self { file_length, pieces: vec![(0, start)] }
    }

    /// Adds the `bytes` that the file has at `offset`.
    #[must_use]
    pub fn with_piece(mut self, offset: u64, bytes: Vec<u8>) -> Self {
        self.pieces.push((offset, bytes));
        self
    }

    /// The length of the whole file.
    pub fn file_length(&self) -> u64 {
        self.file_length
    }

    /// The bytes in `range`, as far as the file goes, if they were fetched in one piece.
    pub fn get(&self, range: Range<u64>) -> Option<&[u8]> {
        let end = range.end.min(self.file_length);
        self.pieces().find_map(|(offset, bytes)| {
            let within = |position: u64| usize::try_from(position.checked_sub(offset)?).ok();
            bytes.get(within(range.start.min(end))?..within(end)?)
        })
    }

    /// All that was fetched: each piece with its offset in the file. Pieces may overlap.
    pub fn pieces(&self) -> impl Iterator<Item = (u64, &[u8])> {
        self.pieces.iter().map(|(offset, bytes)| (*offset, bytes.as_slice()))
    }

    pub(crate) fn start(&self) -> &[u8] {
        &self.pieces[0].1
    }

    /// The range of the piece that is being fetched.
    pub(crate) fn last_piece(&self) -> Range<u64> {
        let (offset, bytes) = &self.pieces[self.pieces.len() - 1];
        *offset..offset + bytes.len() as u64
    }

    pub(crate) fn piece_count(&self) -> usize {
        self.pieces.len()
    }

    pub(crate) fn begin_piece(&mut self, offset: u64) {
        self.pieces.push((offset, Vec::new()));
    }

    pub(crate) fn last_piece_mut(&mut self) -> &mut Vec<u8> {
        let last = self.pieces.len() - 1;
        &mut self.pieces[last].1
    }

    pub(crate) fn memory_bytes(&self) -> usize {
        self.pieces.iter().map(|(_, bytes)| bytes.capacity()).sum()
    }
}

impl fmt::Debug for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Excerpt({} pieces of {} bytes)", self.pieces.len(), self.file_length)
    }
}
