//! Scrolls through photographs with `egui::Image` and one set of loaders, and prints what it cost.
//! It reads its memory from `/proc`, so it runs on Linux.

mod meter;
mod scroll;

use std::error::Error;
use std::path::{Path, PathBuf};

use crate::scroll::Scroll;

const USAGE: &str = "usage: compare alight|extras FOLDER-OF-JPEGS [COUNT]";

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [loaders, folder, rest @ ..] = &arguments[..] else { return Err(USAGE.into()) };
    let count = rest.first().map_or(Ok(300), |count| count.parse())?;
    let scratch = tempfile::tempdir()?;
    let uris = link(Path::new(folder), count, scratch.path())?;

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

/// Gives the folder's JPEG files `count` different names, so that no cache knows them to be the same.
fn link(folder: &Path, count: usize, scratch: &Path) -> Result<Vec<String>, Box<dyn Error>> {
    let entries = folder.canonicalize()?.read_dir()?;
    let mut photos: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    photos.retain(|path| path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("jpg")));
    photos.sort();
    if photos.is_empty() {
        return Err(format!("{} has no .jpg files", folder.display()).into());
    }
    let link = |(index, photo): (usize, &PathBuf)| {
        let name = scratch.join(format!("{index}.jpg"));
        std::os::unix::fs::symlink(photo, &name)?;
        Ok(format!("file://{}", name.display()))
    };
    photos.iter().cycle().take(count).enumerate().map(link).collect()
}
