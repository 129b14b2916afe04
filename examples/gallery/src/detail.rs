//! One picture, large. Its tile is in memory, and shows until the rest is ready.

use std::sync::Arc;

use alight::{Alight, CrossFade, Host, Request};
use alight_egui::Picture;
use eframe::egui::{Button, Key, RichText, Sense, Ui, vec2};

use crate::catalogue::Catalogue;
use crate::theme;

pub(crate) struct Detail {
    name: String,
    request: Request,
    _host: Host,
}

impl Detail {
    pub(crate) fn new(
        alight: &Alight,
        window: &Host,
        catalogue: &Catalogue,
        index: usize,
        tile: Request,
    ) -> Self {
        let host = window.child();
        let fade = Arc::new(CrossFade::default().fade_out_old());
        let request = catalogue.load(&alight.with(&host), index).thumbnail(tile).transition(fade);
        Self { name: catalogue.name(index), request, _host: host }
    }

    /// Says whether it stays open.
    pub(crate) fn show(&self, ui: &mut Ui) -> bool {
        let heading = ui.horizontal(|ui| {
            let back = ui.add(Button::new("Back").corner_radius(16));
            ui.label(RichText::new(&self.name).size(18.0).color(theme::TEXT));
            back
        });
        ui.add_space(8.0);
        let picture = Picture::new(self.request.clone()).corner_radius(12).alt_text(&self.name);
        let picture =
            ui.add(picture.size(ui.available_size() - vec2(12.0, 14.0)).sense(Sense::click()));
        !(heading.inner.clicked()
            || picture.clicked()
            || ui.input(|input| input.key_pressed(Key::Escape)))
    }
}
