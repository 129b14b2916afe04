//! One picture as iced draws it.

use alight::{Image, Layers, PixelFormat, Size};
use iced_core::border::Radius;
use iced_core::image::{self, Handle};
use iced_core::renderer::Quad;
use iced_core::{Border, Bytes, Color, ContentFit, Point, Rectangle, Vector};

/// From this size on, iced's GPU renderer draws nothing until another thread has uploaded the pixels.
const LARGE_BYTES: usize = 2 << 20;

/// The old or the new picture of a slot, with its part in a transition.
pub(crate) struct Layer {
    image: Image,
    /// iced knows a texture by its handle, so that is kept for as long as the pixels are the same.
    handle: Handle,
    /// Whether it has exactly the size that was asked for. Such a crop goes on covering the widget
    /// while that changes shape.
    is_cropped: bool,
    opacity: f32,
    scale: f32,
    offset: (f32, f32),
}

impl Layer {
    /// The layers of a slot that loads for `size`, from the bottom up.
    pub(crate) fn stack(layers: &Layers, size: Size, before: &[Self]) -> Vec<Self> {
        let layer = |image: &Image, opacity: f32| {
            let same = before.iter().find(|layer| layer.image.ptr_eq(image));
            Self {
                image: image.clone(),
                handle: same.map_or_else(|| handle_of(image), |layer| layer.handle.clone()),
                is_cropped: same.map_or(image.size() == size, |layer| layer.is_cropped),
                opacity: opacity.clamp(0.0, 1.0),
                scale: 1.0,
                offset: (0.0, 0.0),
            }
        };
        let blend = layers.blend;
        let old = layers.old.iter().map(|image| layer(image, blend.old_opacity));
        let new = layers.new.iter().map(|image| Self {
            scale: blend.new_scale,
            offset: blend.new_offset,
            ..layer(image, blend.new_opacity)
        });
        old.chain(new).collect()
    }

    pub(crate) fn draw<Renderer: image::Renderer<Handle = Handle>>(
        &self,
        renderer: &mut Renderer,
        bounds: Rectangle,
        content_fit: ContentFit,
        radius: Radius,
    ) {
        // One colour is a plain placeholder, which fills the widget whatever its shape.
        if let (1, Some([red, green, blue, alpha])) =
            (self.image.size().area(), self.image.pixel(0, 0))
        {
            let colour =
                Color::from_rgba8(red, green, blue, f32::from(alpha) / 255.0 * self.opacity);
            let border = Border { radius, ..Border::default() };
            return renderer.fill_quad(Quad { bounds, border, ..Quad::default() }, colour);
        }
        if self.image.pixels().len() >= LARGE_BYTES {
            // Uploading at once keeps a frame or a new size from flickering. If it fails, so will drawing.
            let _ = renderer.load_image(&self.handle);
        }
        let place =
            self.place(bounds, if self.is_cropped { ContentFit::Cover } else { content_fit });
        let picture = image::Image {
            border_radius: radius,
            opacity: self.opacity,
            snap: true,
            ..image::Image::new(self.handle.clone())
        };
        // iced's software renderer clips only by layers, which cost too much to give every picture one.
        match place.is_within(&bounds.expand(0.5)) {
            true => renderer.draw_image(picture, place, place),
            false => {
                renderer.with_layer(bounds, |renderer| renderer.draw_image(picture, place, bounds))
            }
        }
    }

    fn place(&self, bounds: Rectangle, content_fit: ContentFit) -> Rectangle {
        let own = iced_core::Size::new(self.image.width() as f32, self.image.height() as f32);
        let size = content_fit.fit(own, bounds.size()) * self.scale;
        let centre = bounds.center()
            + Vector::new(self.offset.0 * bounds.width, self.offset.1 * bounds.height);
        Rectangle::new(Point::new(centre.x - size.width / 2.0, centre.y - size.height / 2.0), size)
    }
}

/// The handle owns a clone of the image, so the pixels are not copied unless their format differs.
fn handle_of(image: &Image) -> Handle {
    let pixels = match image.pixel_format() {
        PixelFormat::Rgba8 => Bytes::from_owner(image.clone()),
        _ => image.straight_rgba().into_owned().into(),
    };
    Handle::from_rgba(image.width(), image.height(), pixels)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn iced_gets_the_very_same_pixels_under_one_handle() {
        let mut layers = Layers::default();
        layers.new = Some(Image::new(Size::new(2, 1), PixelFormat::Rgba8, vec![7; 8]).unwrap());
        let first = Layer::stack(&layers, Size::new(2, 1), &[]);
        let Handle::Rgba { pixels, .. } = &first[0].handle else { panic!("not pixels") };
        assert_eq!(pixels.as_ptr(), layers.new.as_ref().unwrap().pixels().as_ptr());
        assert_eq!(
            Layer::stack(&layers, Size::new(2, 1), &first)[0].handle.id(),
            first[0].handle.id()
        );
    }
}
