//! Undoing `Content-Encoding` in small steps, so that the size limit stops a bomb early.

#[cfg(feature = "brotli")]
mod brotli;
mod stage;
mod unlabelled;

use alight_core::{Error, ErrorKind};

use self::stage::Stage;
pub(super) use self::unlabelled::UnlabelledGzip;
use super::response::HttpResponse;

/// The codings that a server is offered, as the value of `Accept-Encoding`.
pub(super) const OFFERED: &str = if cfg!(feature = "brotli") { "gzip, br" } else { "gzip" };

/// Takes each piece of a stage's output.
type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// The codings of one body, the outermost first.
pub(super) struct Codings(Vec<Stage>);

impl Codings {
    /// Names that are no compression, such as `utf-8` or `binary`, are ignored as browsers do.
    pub(super) fn of(response: &HttpResponse) -> Result<Self, Error> {
        const MOST: usize = 3;
        let refuse = |how: &str| {
            Err(Error::new(ErrorKind::Unsupported, format!("the body is compressed {how}")))
        };
        let mut stages = Vec::new();
        for name in response.list("content-encoding") {
            let stage = match &*name {
                "gzip" | "x-gzip" | "deflate" => Stage::undecided(name == "deflate"),
                #[cfg(feature = "brotli")]
                "br" => Stage::Brotli(Box::new(brotli::Brotli::new())),
                #[cfg(not(feature = "brotli"))]
                "br" => return refuse("with br, which needs the `brotli` feature"),
                "zstd" | "compress" => {
                    return refuse(&format!("with {name}, which is not supported"));
                }
                _ => continue,
            };
            if stages.len() == MOST {
                return refuse(&format!("over {MOST} times"));
            }
            stages.insert(0, stage);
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
        self.0.iter_mut().all(Stage::is_complete)
    }
}

fn push(stages: &mut [Stage], bytes: &[u8], sink: Sink) -> Result<(), Error> {
    match stages {
        [] => sink(bytes),
        [first, rest @ ..] => first.push(bytes, &mut |bytes| push(rest, bytes, sink)),
    }
}
