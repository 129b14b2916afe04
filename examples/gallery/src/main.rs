//! A scrolling grid of pictures, with tabs as child hosts, a detail view and live statistics.
//!
//! ```text
//! gallery                 ten thousand pictures from a server of its own
//! gallery FOLDER          the pictures in a folder
//! gallery FILE            the URLs in a text file, one on each line
//! gallery URL...
//! ```

mod app;
mod catalogue;
mod detail;
mod samples;
mod statistics;
mod tab;
mod theme;

use std::error::Error;
use std::process::ExitCode;

use crate::app::Gallery;
use crate::catalogue::Catalogue;

const APP_ID: &str = "alight-gallery";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("gallery: {error}\nusage: gallery [FOLDER | FILE-OF-URLS | URL...]");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let catalogue = Catalogue::from_arguments(std::env::args_os().skip(1).collect())?;
    let viewport = eframe::egui::ViewportBuilder::default()
        .with_title("alight gallery")
        .with_inner_size([1280.0, 800.0])
        .with_min_inner_size([720.0, 480.0]);
    Ok(eframe::run_native(
        APP_ID,
        eframe::NativeOptions { viewport, ..Default::default() },
        Box::new(|creation| {
            let alight = alight_egui::install(&creation.egui_ctx, APP_ID)?;
            Ok(Box::new(Gallery::new(&creation.egui_ctx, alight, catalogue)))
        }),
    )?)
}
