//! The window: a header, the statistics, and a tab or the detail view.

use alight::Alight;
use eframe::egui::{
    Align, Button, CentralPanel, Context, Frame, Layout, Margin, Panel, RichText, Slider, Ui,
};

use crate::catalogue::Catalogue;
use crate::detail::Detail;
use crate::tab::{LOOKS, Tab};
use crate::{statistics, theme};

pub(crate) struct Gallery {
    alight: Alight,
    catalogue: Catalogue,
    tabs: [Tab; LOOKS.len()],
    chosen: usize,
    tile_width: f32,
    detail: Option<Detail>,
}

impl Gallery {
    pub(crate) fn new(ctx: &Context, alight: Alight, catalogue: Catalogue) -> Self {
        theme::apply(ctx);
        let tabs = LOOKS.map(|look| Tab::new(look, &alight, &alight_egui::host(ctx)));
        Self { alight, catalogue, tabs, chosen: 0, tile_width: 200.0, detail: None }
    }

    fn header(&mut self, ui: &mut Ui) {
        ui.label(RichText::new("alight").size(28.0).color(theme::ACCENT));
        ui.add_space(24.0);
        for (index, tab) in self.tabs.iter().enumerate() {
            let button =
                Button::selectable(index == self.chosen, RichText::new(tab.look.name).size(15.0));
            if ui.add(button.corner_radius(16)).clicked() {
                (self.chosen, self.detail) = (index, None);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Slider::new(&mut self.tile_width, 100.0..=480.0).show_value(false));
            ui.add_space(16.0);
            ui.label(RichText::new(format!("{} pictures", self.catalogue.len())).size(14.0));
        });
    }

    fn content(&mut self, ui: &mut Ui) {
        // A tab that is out of sight stops, and its preloads with it.
        for (index, tab) in self.tabs.iter().enumerate() {
            match (index == self.chosen && self.detail.is_none(), tab.host.is_started()) {
                (true, false) => tab.host.start(),
                (false, true) => tab.host.stop(),
                _ => {}
            }
        }
        if self.detail.is_some() {
            self.detail.take_if(|detail| !detail.show(ui));
        } else if let Some((index, tile)) =
            self.tabs[self.chosen].show(ui, &self.catalogue, self.tile_width)
        {
            let window = alight_egui::host(ui);
            self.detail = Some(Detail::new(&self.alight, &window, &self.catalogue, index, tile));
        }
    }
}

impl eframe::App for Gallery {
    fn logic(&mut self, ctx: &Context, _: &mut eframe::Frame) {
        alight_egui::follow_windows(ctx);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let header = Panel::top("header").exact_size(60.0).frame(theme::panel());
        header.show(ui, |ui| ui.horizontal_centered(|ui| self.header(ui)));
        let side = Panel::right("statistics").exact_size(220.0).resizable(false);
        side.frame(theme::panel()).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 8.0;
            statistics::show(ui, &self.alight.statistics());
        });
        let margin = Margin { left: 14, right: 2, top: 14, bottom: 0 };
        let centre = CentralPanel::default()
            .frame(Frame::new().fill(theme::BACKGROUND).inner_margin(margin));
        centre.show(ui, |ui| self.content(ui));
    }
}
