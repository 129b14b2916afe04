//! Scrolls through photographs with `egui::Image` and one set of loaders, and prints what it cost.
//! It reads its memory from `/proc`, so it runs on Linux.

mod meter;
mod photos;
mod scroll;

use std::error::Error;
use std::path::Path;

use crate::scroll::Scroll;

const USAGE: &str = "usage: compare alight|extras FOLDER-OF-JPEGS [COUNT]";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [loaders, folder, rest @ ..] = &arguments[..] else { return Err(USAGE.into()) };
    let count = rest.first().map_or(Ok(300), |count| count.parse())?;
    let scratch = tempfile::tempdir()?;
    let photos = photos::link(Path::new(folder), count, scratch.path())?;
    let uris = photos.iter().map(|photo| format!("file://{}", photo.display())).collect();

    let viewport = eframe::egui::ViewportBuilder::default().with_inner_size([1280.0, 800.0]);
    Ok(eframe::run_native(
        "compare",
        eframe::NativeOptions { viewport, ..Default::default() },
        Box::new(|creation| {
            let ctx = &creation.egui_ctx;
            match loaders.as_str() {
                "alight" => {
                    let builder = alight::Alight::builder().desktop("alight-compare")?;
                    alight_egui::install_with(
                        ctx,
                        &builder.disk_cache_dir(scratch.path()).build()?,
                    );
                }
                "extras" => egui_extras::install_image_loaders(ctx),
                _ => return Err(USAGE.into()),
            }
            Ok(Box::new(Scroll::new(ctx, uris)))
        }),
    )?)
}
