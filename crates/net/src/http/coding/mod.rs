//! Undoing `Content-Encoding` in small steps, so that the size limit stops a bomb early.

use std::io::Write;

use alight_core::{Error, ErrorKind};
use flate2::write::GzDecoder;
use flate2::{Decompress, FlushDecompress, Status};

use super::transport::HttpResponse;

type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// The codings of one body, the outermost first.
pub(super) struct Codings(Vec<Stage>);

enum Stage {
    /// Holds the first bytes, which say more than the header's name does.
    Undecided {
        claims_deflate: bool,
        start: Vec<u8>,
    },
    Plain,
    Gzip(Box<GzDecoder<Vec<u8>>>),
    Deflate {
        stream: Decompress,
        has_ended: bool,
    },
}

impl Codings {
    /// Names that are no compression, such as `utf-8` or `binary`, are ignored as browsers do.
    pub(super) fn of(response: &HttpResponse) -> Result<Self, Error> {
        const MOST: usize = 3;
        let mut stages = Vec::new();
        for name in response.list("content-encoding") {
            let message = match &*name {
                "gzip" | "x-gzip" | "deflate" if stages.len() < MOST => {
                    let claims_deflate = name == "deflate";
                    stages.insert(0, Stage::Undecided { claims_deflate, start: Vec::new() });
                    continue;
                }
                "gzip" | "x-gzip" | "deflate" => {
                    format!("the body is compressed over {MOST} times")
                }
                "br" | "zstd" | "compress" => {
                    format!("the body is compressed with {name}, which is not supported")
                }
                _ => continue,
            };
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(Self(stages))
    }

    pub(super) fn is_identity(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn push(&mut self, bytes: &[u8], sink: Sink) -> Result<(), Error> {
        push(&mut self.0, bytes, sink)
    }

    /// Whether every stream reached its end, with the right checksum.
    pub(super) fn is_complete(&mut self) -> bool {
        self.0.iter_mut().all(|stage| match stage {
            Stage::Undecided { start, .. } => start.is_empty(),
            Stage::Plain => true,
            Stage::Gzip(decoder) => decoder.try_finish().is_ok(),
            Stage::Deflate { has_ended, .. } => *has_ended,
        })
    }
}

fn push(stages: &mut [Stage], bytes: &[u8], sink: Sink) -> Result<(), Error> {
    match stages {
        [] => sink(bytes),
        [first, rest @ ..] => first.push(bytes, &mut |bytes| push(rest, bytes, sink)),
    }
}

impl Stage {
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
    fn push(&mut self, mut bytes: &[u8], sink: Sink) -> Result<(), Error> {
        match self {
            Self::Undecided { claims_deflate, start } => {
                start.extend(bytes);
                let Some(&first) = start.first_chunk() else { return Ok(()) };
                let start = std::mem::take(start);
                *self = Self::decide(*claims_deflate, first);
                self.push(&start, sink)
            }
            Self::Plain => sink(bytes),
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
    Error::new(ErrorKind::Corrupt, "the body's compression is damaged").with_cause(cause)
}
