//! AV1 frames, through `rusty_av1d`.

use alight_core::{Error, Size};
use rusty_av1d::pixel::YUVRange;
use rusty_av1d::{Decoder, Picture, PixelLayout, PlanarImageComponent, Rav1dError, Settings};

use super::colour::Signal;
use super::layer::padded_area;
use super::planes::{Plane, Planes, Samples};
use crate::colour::ColourCodes;
use crate::fault::{corrupt, guarded};

const NAME: &str = "AVIF";

/// One stream. It keeps the frames that later ones are predicted from.
pub(super) struct Av1(Decoder);

impl Av1 {
    /// It refuses frames much larger than `size`, for which no memory was reserved.
    pub(super) fn new(size: Size) -> Result<Self, Error> {
        let mut settings = Settings::new();
        // The loader has its own threads.
        settings.set_n_threads(1);
        settings.set_max_frame_delay(1);
        settings.set_all_layers(false);
        settings.set_frame_size_limit(padded_area(size).try_into().unwrap_or(u32::MAX));
        Decoder::with_settings(&settings).map(Self).map_err(explain)
    }

    /// Decodes one item or sample. Of a picture in several layers, it gives the last.
    pub(super) fn decode(&mut self, data: &[u8]) -> Result<Planes, Error> {
        guarded(NAME, || {
            let mut sent = self.0.send_data(data.into(), None, None, None);
            let mut last = None;
            loop {
                let is_pending = matches!(sent, Err(Rav1dError::TryAgain));
                if !is_pending {
                    sent.map_err(explain)?;
                }
                match self.0.get_picture() {
                    Ok(picture) => last = Some(picture),
                    Err(Rav1dError::TryAgain) => break,
                    Err(cause) => return Err(explain(cause)),
                }
                sent = self.0.send_pending_data();
            }
            last.map(|picture| planes(&picture))
                .ok_or_else(|| corrupt(NAME, "its data holds no frame"))
        })
    }
}

fn planes(picture: &Picture) -> Planes {
    let depth = picture.bit_depth() as u8;
    let plane = |component| {
        let bytes = picture.plane(component);
        let stride = picture.stride(component) as usize;
        if depth == 8 {
            return Plane { samples: Samples::Narrow(bytes.to_vec()), stride };
        }
        let words = bytes.as_chunks().0.iter().map(|&word| u16::from_ne_bytes(word));
        Plane { samples: Samples::Wide(words.collect()), stride: stride / 2 }
    };
    let layout = picture.pixel_layout();
    Planes {
        size: Size::new(picture.width(), picture.height()),
        depth,
        luma: plane(PlanarImageComponent::Y),
        chroma: (layout != PixelLayout::I400)
            .then(|| [PlanarImageComponent::U, PlanarImageComponent::V].map(plane)),
        is_halved: (layout != PixelLayout::I444, layout == PixelLayout::I420),
        signal: Signal {
            codes: ColourCodes {
                primaries: picture.color_primaries() as u8,
                transfer: picture.transfer_characteristic() as u8,
            },
            matrix: picture.matrix_coefficients() as u8,
            is_full_range: picture.color_range() == YUVRange::Full,
        },
    }
}

fn explain(cause: Rav1dError) -> Error {
    corrupt(NAME, format_args!("its AV1 data cannot be decoded ({cause:?})"))
}
