//! From alight's pixels to egui's.

use alight::{Image, PixelFormat};
use egui::{Color32, ColorImage};

/// A request that sets its own size can give more than a texture holds. That is shrunk here.
pub(super) fn convert(image: &Image, max_side: usize) -> ColorImage {
    let size = [image.width() as usize, image.height() as usize];
    match (image.pixel_format(), size[0].max(size[1]).div_ceil(max_side.max(1))) {
        (PixelFormat::Rgba8, 1) => ColorImage::from_rgba_unmultiplied(size, image.pixels()),
        (PixelFormat::PremultipliedRgba8, 1) => {
            ColorImage::from_rgba_premultiplied(size, image.pixels())
        }
        (_, step) => {
            let size = size.map(|side| side.div_ceil(step));
            let blocks = (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y)));
            let pixels = blocks.map(|(x, y)| average(image, x * step, y * step, step));
            ColorImage::new(size, pixels.collect())
        }
    }
}

fn average(image: &Image, left: usize, top: usize, side: usize) -> Color32 {
    let places = (top..top + side).flat_map(|y| (left..left + side).map(move |x| (x, y)));
    let (mut sums, mut count) = ([0; 4], 0);
    for [r, g, b, a] in places.filter_map(|(x, y)| image.pixel(x as u32, y as u32)) {
        let colour = Color32::from_rgba_unmultiplied(r, g, b, a);
        sums = std::array::from_fn(|channel| sums[channel] + u64::from(colour[channel]));
        count += 1;
    }
    let [r, g, b, a] = sums.map(|sum: u64| ((sum + count / 2) / count) as u8);
    Color32::from_rgba_premultiplied(r, g, b, a)
}
