//! The panel of live statistics.

use std::time::Duration;

use alight::Statistics;
use eframe::egui::{Align, Layout, ProgressBar, RichText, Ui};

use crate::theme;

pub(crate) fn show(ui: &mut Ui, now: &Statistics) {
    let textures =
        ui.tex_manager().read().allocated().map(|(_, texture)| texture.bytes_used()).sum();
    heading(ui, "MEMORY");
    let (in_use, cached) = (now.memory.in_use_bytes, now.memory.cached_bytes);
    ui.label(RichText::new(mebibytes(in_use + cached)).size(30.0).color(theme::TEXT));
    row(ui, "On show", mebibytes(in_use));
    row(ui, "Cached", mebibytes(cached));
    row(ui, "Cache budget", mebibytes(now.budget.cache_bytes));
    let fullness = cached as f32 / now.budget.cache_bytes.max(1) as f32;
    ui.add(ProgressBar::new(fullness).desired_height(5.0).fill(theme::ACCENT));
    row(ui, "Textures", mebibytes(textures));

    heading(ui, "LOADED FROM");
    row(ui, "Memory", now.hits.memory);
    row(ui, "Disk cache", now.hits.resource_cache + now.hits.data_cache);
    row(ui, "Network", now.hits.remote);
    row(ui, "Files", now.hits.local);
    row(ui, "Failed", now.failures);

    heading(ui, "AT WORK");
    row(ui, "Loads", now.jobs);
    row(ui, "Downloads", now.downloads);
    row(ui, "Decodes", now.decodes);

    heading(ui, "TOTALS");
    row(ui, "Downloaded", mebibytes(now.bytes_fetched as usize));
    row(ui, "On disk", mebibytes(now.disk_bytes.unwrap_or(0) as usize));

    // Preloads and disk writes wake nobody.
    if now.jobs + now.disk_writes > 0 {
        ui.request_repaint_after(Duration::from_millis(250));
    }
}

fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(20.0);
    ui.label(RichText::new(text).size(11.0).extra_letter_spacing(1.5).color(theme::ACCENT));
}

fn row(ui: &mut Ui, name: &str, value: impl ToString) {
    ui.horizontal(|ui| {
        ui.label(RichText::new(name).size(14.0));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.label(RichText::new(value.to_string()).size(14.0).color(theme::TEXT));
        });
    });
}

fn mebibytes(bytes: usize) -> String {
    format!("{:.1} MiB", bytes as f64 / f64::from(1 << 20))
}
