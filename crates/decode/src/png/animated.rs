//! The frames of an APNG.

use std::time::Duration;

use alight_core::{DecodeRequest, Error, Size};
use png::{BlendOp, DisposeOp, FrameControl};

use super::chunks::Survey;
use super::rows::Rows;
use crate::animation::{Canvas, Disposal, Painter, Patch};
use crate::pixels::allocate;

pub(super) struct ApngPainter {
    rows: Rows,
    first: Option<FrameControl>,
}

impl Painter for ApngPainter {
    fn open(request: &DecodeRequest) -> Result<Self, Error> {
        let survey = Survey::of(request.bytes(), request)?;
        let rows = Rows::open(request.bytes().clone(), &survey)?;
        Ok(Self { first: rows.first_frame(), rows })
    }

    fn paint(&mut self, canvas: &mut Canvas, request: &DecodeRequest) -> Result<Duration, Error> {
        let frame = self.first.take().map_or_else(|| self.rows.next_frame(), Ok)?;
        let size = Size::new(frame.width, frame.height);
        let channels = self.rows.layout().bytes_per_pixel();
        let mut pixels = allocate(request, size, channels)?;
        self.rows.read_frame(size, &mut pixels, request)?;

        canvas.begin(Patch {
            left: frame.x_offset,
            top: frame.y_offset,
            size,
            blends: frame.blend_op == BlendOp::Over,
            disposal: match frame.dispose_op {
                DisposeOp::None => Disposal::Keep,
                DisposeOp::Background => Disposal::Clear,
                DisposeOp::Previous => Disposal::Restore,
            },
        });
        canvas.draw_all(&pixels, channels);
        let per_second = if frame.delay_den == 0 { 100 } else { frame.delay_den.into() };
        Ok(Duration::from_secs(frame.delay_num.into()) / per_second)
    }
}
