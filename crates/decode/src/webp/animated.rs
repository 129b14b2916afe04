//! The frames of an animated WebP.

use std::time::Duration;

use alight_core::{DecodeRequest, Error};

use super::NAME;
use super::bitstream::Bitstream;
use super::riff::Chunks;
use crate::animation::{Canvas, Disposal, Painter, Patch};
use crate::fault::truncated;
use crate::little_endian::number;

pub(super) struct WebPPainter {
    offset: usize,
}

impl Painter for WebPPainter {
    fn open(_request: &DecodeRequest) -> Result<Self, Error> {
        Ok(Self { offset: 12 })
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let bytes = request.bytes();
        let mut chunks = Chunks::new(&bytes[self.offset..]);
        let frame = chunks.find(|(kind, _)| *kind == b"ANMF");
        self.offset = bytes.len() - chunks.rest().len();
        let frame = frame.and_then(|(_, data)| data.split_first_chunk::<16>());
        let (header, inner) = frame.ok_or_else(|| truncated(NAME))?;

        let picture = Bitstream::among(Chunks::new(inner), request)?.decode_whole(request)?;
        canvas.begin(Patch {
            left: number(header, 0, 3) * 2,
            top: number(header, 3, 3) * 2,
            size: picture.size,
            blends: header[15] & 2 == 0,
            disposal: if header[15] & 1 == 0 { Disposal::Keep } else { Disposal::Clear },
        });
        canvas.draw_all(&picture.pixels, picture.layout.bytes_per_pixel());
        Ok(Duration::from_millis(number(header, 12, 3).into()))
    }
}
