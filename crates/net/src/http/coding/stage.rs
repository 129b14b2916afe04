//! The [`Stage`] type.

use std::io::Write;

use alight_core::{Error, ErrorKind};
use flate2::write::GzDecoder;
use flate2::{Decompress, FlushDecompress, Status};

use super::Sink;

/// Undoes one coding.
pub(in crate::http) enum Stage {
    /// Holds the first bytes, which say more than the header's name does.
    Undecided {
        claims_deflate: bool,
        start: Vec<u8>,
    },
    /// The header said gzip, but the bytes are not compressed.
    Plain,
    Gzip(Box<GzDecoder<Vec<u8>>>),
    Deflate {
        stream: Decompress,
        has_ended: bool,
    },
    #[cfg(feature = "brotli")]
    Brotli(Box<super::brotli::Brotli>),
}

impl Stage {
    pub(super) fn undecided(claims_deflate: bool) -> Self {
        Self::Undecided { claims_deflate, start: Vec::new() }
    }

    /// Whether the stream reached its end, with the right checksum.
    pub(super) fn is_complete(&mut self) -> bool {
        match self {
            Self::Undecided { start, .. } => start.is_empty(),
            Self::Plain => true,
            Self::Gzip(decoder) => decoder.try_finish().is_ok(),
            Self::Deflate { has_ended, .. } => *has_ended,
            #[cfg(feature = "brotli")]
            Self::Brotli(stream) => stream.has_ended(),
        }
    }

    fn decide(claims_deflate: bool, start: [u8; 2]) -> Self {
        let is_zlib = start[0] & 0x8f == 8 && u16::from_be_bytes(start).is_multiple_of(31);
        match start {
            [0x1f, 0x8b] => Self::Gzip(Box::new(GzDecoder::new(Vec::new()))),
            _ if claims_deflate => {
                Self::Deflate { stream: Decompress::new(is_zlib), has_ended: false }
            }
            _ => Self::Plain,
        }
    }

    /// Bytes after the end of a stream are ignored.
    pub(super) fn push(&mut self, mut bytes: &[u8], sink: Sink) -> Result<(), Error> {
        match self {
            Self::Undecided { claims_deflate, start } => {
                start.extend(bytes);
                let Some(&first) = start.first_chunk() else { return Ok(()) };
                let start = std::mem::take(start);
                *self = Self::decide(*claims_deflate, first);
                self.push(&start, sink)
            }
            Self::Plain => sink(bytes),
            #[cfg(feature = "brotli")]
            Self::Brotli(stream) => stream.push(bytes, sink),
            Self::Gzip(decoder) => {
                while !bytes.is_empty() {
                    let taken = decoder.write(bytes).map_err(corrupt)?;
                    decoder.flush().map_err(corrupt)?;
                    sink(decoder.get_ref())?;
                    decoder.get_mut().clear();
                    bytes = if taken == 0 { &[] } else { &bytes[taken..] };
                }
                Ok(())
            }
            Self::Deflate { stream, has_ended } => {
                let mut output = Vec::with_capacity(32 << 10);
                while !*has_ended {
                    let before = stream.total_in();
                    output.clear();
                    let status = stream.decompress_vec(bytes, &mut output, FlushDecompress::None);
                    *has_ended = status.map_err(corrupt)? == Status::StreamEnd;
                    let taken = (stream.total_in() - before) as usize;
                    if taken == 0 && output.is_empty() {
                        break;
                    }
                    bytes = &bytes[taken..];
                    sink(&output)?;
                }
                Ok(())
            }
        }
    }
}

fn corrupt(cause: impl std::error::Error + Send + Sync + 'static) -> Error {
    damaged().with_cause(cause)
}

pub(super) fn damaged() -> Error {
    Error::new(ErrorKind::Corrupt, "the body's compression is damaged")
}
