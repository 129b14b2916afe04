//! The boxes of the ISO base media file format, which AVIF, HEIC and MP4 are made of.
//!
//! Everything here gives `None` for data that is too short, and leaves the error to its caller.

// Each format reads its own share of the fields.
#![cfg_attr(not(all(feature = "avif", feature = "video")), allow(dead_code))]

mod samples;

#[cfg(feature = "avif")]
pub(crate) use samples::Sample;
#[cfg(any(feature = "avif", feature = "video"))]
pub(crate) use samples::samples;

/// The four letters that name a box, a brand or a kind of item.
pub(crate) type Kind = [u8; 4];

/// The whole boxes at the start of `data`, each as its kind and its body.
pub(crate) fn boxes(mut data: &[u8]) -> impl Iterator<Item = (Kind, &[u8])> {
    std::iter::from_fn(move || {
        let mut fields = Fields(data);
        let length = fields.number(4)?;
        let kind = fields.kind()?;
        let body = match length {
            0 => fields.0.len() as u64,
            1 => fields.number(8)?.checked_sub(16)?,
            _ => length.checked_sub(8)?,
        };
        let body = fields.take(body.try_into().ok()?)?;
        data = fields.0;
        Some((kind, body))
    })
}

/// The body of the first box at the end of a `path` of nested kinds.
pub(crate) fn find<'a>(data: &'a [u8], path: &[&Kind]) -> Option<&'a [u8]> {
    path.iter()
        .try_fold(data, |data, &wanted| Some(boxes(data).find(|(kind, _)| kind == wanted)?.1))
}

/// The tracks of a `moov` box whose handler is one of `handlers`.
pub(crate) fn tracks<'a>(movie: &'a [u8], handlers: &[&Kind]) -> impl Iterator<Item = &'a [u8]> {
    boxes(movie).filter(|(kind, _)| kind == b"trak").map(|(_, track)| track).filter(|track| {
        let handler =
            find(track, &[b"mdia", b"hdlr"]).and_then(|body| Fields(body.get(8..)?).kind());
        handler.is_some_and(|handler| handlers.contains(&&handler))
    })
}

/// What is left to read of a box's body.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a>(pub(crate) &'a [u8]);

impl<'a> Fields<'a> {
    /// For a body that starts with a version and flags, which come with it.
    pub(crate) fn versioned(body: &'a [u8]) -> Option<(u8, u32, Self)> {
        let mut fields = Self(body);
        Some((fields.number(1)? as u8, fields.number(3)? as u32, fields))
    }

    pub(crate) fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    /// A big-endian number of `length` bytes.
    pub(crate) fn number(&mut self, length: usize) -> Option<u64> {
        Some(self.take(length)?.iter().fold(0, |high, &byte| high << 8 | u64::from(byte)))
    }

    pub(crate) fn word(&mut self) -> Option<u32> {
        self.number(4).map(|number| number as u32)
    }

    pub(crate) fn kind(&mut self) -> Option<Kind> {
        self.word().map(u32::to_be_bytes)
    }
}
