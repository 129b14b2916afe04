//! SVG, through `resvg`.
//!
//! ```text
//! document -+-> rewrite (cascade, css, values, labels) -+-> usvg (resources, fonts) -> effort -> resvg
//!           +-------------------------------------------+
//! ```
//!
//! A document is rewritten only if it uses CSS or HTML that `resvg` would get wrong.

mod cascade;
mod css;
mod document;
mod effort;
mod fonts;
mod labels;
mod resources;
mod rewrite;
mod values;

use alight_core::{
    DecodeOptions, DecodeRequest, Decoded, Decoder, Error, Layout, Orientation, Size, Transform,
};
use resvg::{tiny_skia, usvg};

use crate::fault::corrupt;
use crate::render::Framing;
use crate::sniff::format::Format;

const NAME: &str = "SVG";
/// A guess at what is held at once: twice the canvas, and twice the largest surface.
const BYTES_PER_PIXEL: u64 = 2 * 4;

pub(crate) struct SvgDecoder;

impl Decoder for SvgDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        matches!(Format::of(bytes), Some(Format::Svg | Format::Gzip))
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/svg+xml"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        document::declared_size(prefix).map(|own| whole_pixels(own, 1.0))
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let tree = document::parse(request)?;
        let own = tree.size();
        let Framing { start, kept, size, .. } = framing(own, request.options())?;
        request.limits().check_size(size)?;

        // The scale and the shift that put the kept part of one axis on the pixels.
        let axis = |own: f32, start: f64, kept: f64, pixels: u32| {
            let whole = f64::from(pixels) / kept;
            ((whole / f64::from(own)) as f32, (-start * whole) as f32)
        };
        let across = axis(own.width(), start.0, kept.0, size.width);
        let down = axis(own.height(), start.1, kept.1, size.height);
        let transform =
            tiny_skia::Transform::from_row(across.0, 0.0, 0.0, down.0, across.1, down.1);

        let surface = effort::largest_surface(&tree, transform, size, request)?;
        request.reserve(surface.saturating_add(size.area()).saturating_mul(BYTES_PER_PIXEL))?;

        let mut pixels = request.buffer(size.area() as usize * 4);
        let mut canvas = tiny_skia::PixmapMut::from_bytes(&mut pixels, size.width, size.height)
            .ok_or_else(|| corrupt(NAME, format_args!("it cannot be drawn at {size}")))?;
        resvg::render(&tree, transform, &mut canvas);
        let mut decoded = Decoded::new(size, Layout::PremultipliedRgba, pixels);
        decoded.intrinsic_size = Some(whole_pixels(own, 1.0));
        Ok(decoded)
    }
}

/// A drawing loses nothing by growing, so it fills the wanted size unless the request forbids it.
fn framing(own: usvg::Size, options: &DecodeOptions) -> Result<Framing, Error> {
    let mut options = options.clone();
    let mut scale = 1.0;
    if options.size.is_some()
        && options.downsample.is_none()
        && !options.transforms.contains(&Transform::CenterInside)
    {
        options.transforms.push(Transform::FitCenter);
        // Only the shape matters now, and whole pixels would bend one such as 1.5 by 1.
        if options.region.is_none() {
            scale = (1 << 24) as f32 / own.width().max(own.height());
        }
    }
    let own = whole_pixels(own, scale);
    let (mut framing, later) =
        Framing::plan(own, Orientation::default(), options.region, &options)?;
    // A drawing has detail at any scale, so it gets what several results would hold.
    let detail = options.size.map_or(0, |size| size.area().saturating_mul(4));
    framing.economise(later, options.size, detail);
    Ok(framing)
}

fn whole_pixels(size: usvg::Size, scale: f32) -> Size {
    let side = |length: f32| ((length * scale).round() as u32).max(1);
    Size::new(side(size.width()), side(size.height()))
}
