//! The [`Picture`] widget.

use alight::{Image, Request, Size, SlotStatus};
#[cfg(not(egui_036))]
use egui::Role;
#[cfg(egui_036)]
use egui::WidgetType as Role;
use egui::emath::GuiRounding;
use egui::epaint::RectShape;
use egui::{
    Align2, Color32, CornerRadius, Rect, Response, Sense, TextStyle, TextureOptions, Ui, Vec2,
    Widget, WidgetInfo, pos2,
};

use crate::plugin::Viewports;
use crate::viewport_images::{Appearance, points};

/// Shows a request, with its placeholder, thumbnail, transformations, transition and error picture.
///
/// Describe the request anew in each pass: an [equivalent](Request::is_equivalent) one goes on, with
/// the listeners that it began with. So a source of bytes must be a clone of the same one each time.
/// The widget gives the request its size in pixels, and ends it with the first pass that leaves it out.
///
/// ```
/// # use alight::Image;
/// # use alight_egui::Picture;
/// # fn ui(ui: &mut egui::Ui, url: &str) {
/// let grey = Image::solid([40, 40, 40, 255]);
/// let request = alight_egui::with(ui).load(url).placeholder(grey).center_crop().cross_fade();
/// ui.add(Picture::new(request).size([300.0, 200.0]).corner_radius(8));
/// # }
/// ```
#[derive(Clone, Debug)]
#[must_use = "add it to a `Ui`, or call `paint_at`"]
pub struct Picture {
    request: Request,
    size: Option<Vec2>,
    covers: bool,
    corner_radius: CornerRadius,
    texture_options: TextureOptions,
    sense: Sense,
    alt_text: Option<String>,
}

impl Picture {
    /// A widget for a request of any manager, such as [`with`](crate::with)'s or a tab's.
    pub fn new(request: Request) -> Self {
        Self {
            request,
            size: None,
            covers: false,
            corner_radius: CornerRadius::ZERO,
            texture_options: TextureOptions::LINEAR,
            sense: Sense::hover(),
            alt_text: None,
        }
    }

    /// The size in points, whatever the picture's. Default: the space that is available.
    pub fn size(self, size: impl Into<Vec2>) -> Self {
        Self { size: Some(size.into()), ..self }
    }

    /// With `true`, pictures of another shape, such as a blurred placeholder, are drawn to cover the
    /// widget. Default: they fit inside it, but one colour always covers.
    pub fn cover(self, covers: bool) -> Self {
        Self { covers, ..self }
    }

    /// Rounds the corners when drawing. Default: square.
    pub fn corner_radius(self, radius: impl Into<CornerRadius>) -> Self {
        Self { corner_radius: radius.into(), ..self }
    }

    /// How the texture is sampled. Default: linear.
    pub fn texture_options(self, texture_options: TextureOptions) -> Self {
        Self { texture_options, ..self }
    }

    /// What the widget responds to. Default: hovering.
    pub fn sense(self, sense: Sense) -> Self {
        Self { sense, ..self }
    }

    /// Describes the picture to screen readers. Default: none.
    pub fn alt_text(self, text: impl Into<String>) -> Self {
        Self { alt_text: Some(text.into()), ..self }
    }

    /// Draws in `rect` without taking space, and says where the request stands.
    pub fn paint_at(&self, ui: &Ui, rect: Rect) -> SlotStatus {
        let viewport = Viewports::of(ui).current(ui);
        let mut images = viewport.images();
        let Appearance { layers, status, loaded_for } =
            images.ask_request(ui, self.request.clone(), rect);
        let rect = rect.round_to_pixels(ui.pixels_per_point());
        let blend = layers.blend;
        let is_visible = ui.is_rect_visible(rect);
        let moved = rect
            .scale_from_center(blend.new_scale)
            .translate(rect.size() * Vec2::from(blend.new_offset));

        for (image, place, opacity) in
            [(&layers.old, rect, blend.old_opacity), (&layers.new, moved, blend.new_opacity)]
        {
            let Some(image) = image else { continue };
            // A picture that is near keeps its texture, ready to scroll in.
            let texture = images.texture(ui, image, self.texture_options);
            if is_visible {
                let (place, uv) = self.frame(image, loaded_for, place, ui.pixels_per_point());
                let tint = Color32::WHITE.gamma_multiply(opacity.clamp(0.0, 1.0));
                let shape = RectShape::filled(place, self.corner_radius, tint);
                ui.painter_at(rect).add(shape.with_texture(texture, uv));
            }
        }
        if is_visible && layers.in_transition {
            ui.request_repaint();
        }
        if is_visible && layers.new.is_none() && matches!(status, SlotStatus::Failed(_)) {
            let font = TextStyle::Body.resolve(ui.style());
            let colour = ui.visuals().error_fg_color;
            ui.painter().text(rect.center(), Align2::CENTER_CENTER, "⚠", font, colour);
        }
        status
    }

    /// Where to draw, and which part. A crop goes on covering while the widget changes shape.
    fn frame(&self, image: &Image, loaded_for: Size, place: Rect, scale: f32) -> (Rect, Rect) {
        let size = points(image.size());
        let whole = Vec2::splat(1.0);
        let scales = place.size() / size;
        let (drawn, part) = match self.covers || size == whole || image.size() == loaded_for {
            true => (place.size(), scales / scales.max_elem()),
            false => (size * scales.min_elem(), whole),
        };
        let place = Rect::from_center_size(place.center(), drawn).round_to_pixels(scale);
        (place, Rect::from_center_size(pos2(0.5, 0.5), part))
    }
}

impl Widget for Picture {
    fn ui(self, ui: &mut Ui) -> Response {
        let size = self.size.unwrap_or_else(|| ui.available_size().min(ui.content_rect().size()));
        let (rect, response) = ui.allocate_exact_size(size, self.sense);
        response.widget_info(|| WidgetInfo {
            label: self.alt_text.clone(),
            ..WidgetInfo::new(Role::Image)
        });
        match self.paint_at(ui, rect) {
            SlotStatus::Failed(error) => response.on_hover_text(error.to_string()),
            _ => response,
        }
    }
}
