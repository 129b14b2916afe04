//! The photographs to scroll through.

use std::error::Error;
use std::path::{Path, PathBuf};

/// Gives the folder's JPEG files `count` different names, so that no cache knows them to be the same.
pub(crate) fn link(
    folder: &Path,
    count: usize,
    scratch: &Path,
) -> Result<Vec<PathBuf>, Box<dyn Error>> {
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
        Ok(name)
    };
    photos.iter().cycle().take(count).enumerate().map(link).collect()
}
