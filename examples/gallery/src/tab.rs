//! A grid of the whole catalogue. Its loads, and those ahead of the scroll, belong to its own host.

use alight::{
    Alight, Host, Image, ListPreloader, Request, RequestManager, RequestOptions, RetryPolicy,
};
use alight_egui::Picture;
use eframe::egui::{CursorIcon, ScrollArea, Sense, Stroke, StrokeKind, Ui, Vec2, vec2};

use crate::catalogue::Catalogue;
use crate::theme;

const GAP: f32 = 12.0;
const PRELOADS: usize = 12;

#[derive(Clone, Copy)]
pub(crate) struct Look {
    pub(crate) name: &'static str,
    /// Of a tile, against the width that the slider asks for.
    shape: Vec2,
    corner_radius: u8,
    transform: fn(Request) -> Request,
}

pub(crate) const LOOKS: [Look; 3] = [
    Look {
        name: "Tiles",
        shape: vec2(1.0, 2.0 / 3.0),
        corner_radius: 10,
        transform: Request::center_crop,
    },
    Look {
        name: "Posters",
        shape: vec2(0.8, 1.2),
        corner_radius: 6,
        transform: Request::center_crop,
    },
    Look {
        name: "Circles",
        shape: vec2(0.6, 0.6),
        corner_radius: u8::MAX,
        transform: Request::circle_crop,
    },
];

pub(crate) struct Tab {
    pub(crate) look: Look,
    pub(crate) host: Host,
    manager: RequestManager,
    preloader: ListPreloader,
}

impl Tab {
    pub(crate) fn new(look: Look, alight: &Alight, window: &Host) -> Self {
        let host = window.child();
        Self { look, manager: alight.with(&host), host, preloader: ListPreloader::new(PRELOADS) }
    }

    /// Gives the picture that was clicked, with the request of its tile.
    pub(crate) fn show(
        &mut self,
        ui: &mut Ui,
        catalogue: &Catalogue,
        width: f32,
    ) -> Option<(usize, Request)> {
        let Look { name, shape, corner_radius, transform } = self.look;
        // The last column's gap is for the scroll bar.
        let room = ui.available_width();
        let columns = (room / (width * shape.x + GAP)).round().max(1.0);
        let tile = (shape * (room / columns - GAP) / shape.x).floor();
        let (columns, pixels) = (columns as usize, (tile * ui.pixels_per_point()).round());
        let request = |index: usize| transform(catalogue.load(&self.manager, index));
        let sized = |index: usize| request(index).size(pixels.x as u32, pixels.y as u32);
        let options = RequestOptions::new()
            .placeholder(Image::solid(theme::RAISED.to_array()))
            .error(Image::solid(theme::FAILED.to_array()))
            .retry(RetryPolicy::new(3))
            .cross_fade();

        let mut clicked = None;
        ui.spacing_mut().item_spacing = Vec2::splat(GAP);
        let area = ScrollArea::vertical().id_salt(name).auto_shrink(false);
        area.show_rows(ui, tile.y, catalogue.len().div_ceil(columns), |ui, rows| {
            for row in rows.clone() {
                ui.horizontal(|ui| {
                    for index in row * columns..catalogue.len().min((row + 1) * columns) {
                        let request = request(index).apply(&options);
                        let picture = Picture::new(request).size(tile).corner_radius(corner_radius);
                        let response = ui.add(picture.sense(Sense::click()));
                        if response.hovered() {
                            let stroke = Stroke::new(2.0, theme::ACCENT);
                            ui.painter().rect_stroke(
                                response.rect,
                                corner_radius,
                                stroke,
                                StrokeKind::Inside,
                            );
                        }
                        if response.on_hover_cursor(CursorIcon::PointingHand).clicked() {
                            clicked = Some((index, sized(index)));
                        }
                    }
                });
            }
            let visible = rows.start * columns..rows.end * columns;
            self.preloader.on_scroll(visible, catalogue.len(), |index| Some(sized(index)));
        });
        clicked
    }
}
