//! Colours and spacing.

use eframe::egui::{Color32, Context, Frame, Margin, Stroke, Theme, vec2};

pub(crate) const BACKGROUND: Color32 = Color32::from_rgb(14, 15, 20);
const PANEL: Color32 = Color32::from_rgb(21, 23, 30);
pub(crate) const RAISED: Color32 = Color32::from_rgb(35, 38, 49);
pub(crate) const FAILED: Color32 = Color32::from_rgb(74, 34, 42);
pub(crate) const TEXT: Color32 = Color32::from_rgb(240, 241, 246);
const MUTED: Color32 = Color32::from_rgb(150, 156, 174);
pub(crate) const ACCENT: Color32 = Color32::from_rgb(255, 176, 102);

pub(crate) fn apply(ctx: &Context) {
    ctx.set_theme(Theme::Dark);
    ctx.all_styles_mut(|style| {
        style.spacing.button_padding = vec2(16.0, 7.0);
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        visuals.selection.bg_fill = ACCENT;
        visuals.selection.stroke = Stroke::new(1.0, BACKGROUND);
        visuals.slider_trailing_fill = true;
        visuals.widgets.noninteractive.fg_stroke.color = MUTED;
        visuals.widgets.noninteractive.bg_stroke.color = RAISED;
        visuals.widgets.inactive.bg_fill = RAISED;
        visuals.widgets.inactive.weak_bg_fill = RAISED;
        visuals.widgets.inactive.fg_stroke.color = TEXT;
    });
}

pub(crate) fn panel() -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin::symmetric(20, 0))
}
