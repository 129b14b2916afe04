//! From a file to pixels, on one core.

use std::path::PathBuf;

use alight::Alight;
use anyhow::Result;

use crate::photos::Photos;
use crate::race::Race;
use crate::verdicts::Verdicts;
use crate::vips::Vips;
use crate::{child, peers};

const ROUNDS: usize = 3;

pub(super) fn thumbnails(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let (loader, mut vips) = (Alight::builder().decode_threads(1).build()?, Vips::start()?);
    for (kind, files, side, of_turbojpeg, of_libvips) in [
        ("Baseline", &photos.baseline, 256, Some(0.7), Some(0.45)),
        ("Progressive", &photos.progressive, 256, Some(0.2), None),
        ("Baseline", &photos.baseline, 1024, None, Some(0.75)),
        ("Progressive", &photos.progressive, 1024, None, None),
    ] {
        let race = Race::default()
            .with("alight", |path| peers::alight(&loader, path, Some(side)))
            .with("image", |path| peers::image(path, side))
            .with_own_clock("libvips", |path| vips.thumbnail(path, side))
            .with("zune-jpeg", |path| peers::zune(path, side));
        #[cfg(feature = "turbojpeg")]
        let race = race.with("turbojpeg", |path| peers::turbojpeg(path, side));
        let title = format!("{kind} JPEG to {side}");
        let times = race.run(&title, files, ROUNDS)?;
        for (peer, limit) in [("turbojpeg", of_turbojpeg), ("libvips", of_libvips)] {
            let what = format!("{title}, over {peer}");
            match limit {
                Some(limit) => verdicts.at_most(&what, times.ratio(peer), limit),
                None => verdicts.note(&what, times.ratio(peer)),
            }
        }
    }
    Ok(())
}

pub(super) fn full_size(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let ratio = |title: &str, files: &[PathBuf]| {
        let mut words = vec!["full", title];
        words.extend(files.iter().filter_map(|file| file.to_str()));
        // Fresh pages are a third of the time. Left alone, glibc spares them to one side by chance.
        let always_fresh = [("MALLOC_MMAP_THRESHOLD_", "16000000")];
        child::run_with(&always_fresh, "0,1", &words).map(|figures| figures.first().copied())
    };
    for (kind, files) in [("Baseline", &photos.baseline), ("Progressive", &photos.progressive)] {
        // zune-jpeg converts no colours, so the like-for-like files have their profiles hidden.
        let mut plain = Vec::new();
        for (index, file) in files.iter().enumerate() {
            let mut bytes = std::fs::read(file)?;
            while let Some(at) = bytes.windows(11).position(|label| label == b"ICC_PROFILE") {
                bytes[at] = b'-';
            }
            plain.push(folder.path().join(format!("{kind}{index}")));
            std::fs::write(&plain[index], bytes)?;
        }
        let title = format!("{kind} JPEG at full size");
        verdicts.at_most(&format!("{title}, over zune-jpeg"), ratio(&title, &plain)?, 1.1);
    }
    let title = "Baseline JPEG at full size with its colour profile";
    verdicts.note(&format!("{title}, over zune-jpeg"), ratio(title, &photos.baseline)?);
    Ok(())
}

/// alight's time over zune-jpeg's, if there are any files.
pub(super) fn full_size_as_child(title: &str, files: &[String]) -> Result<String> {
    let loader = Alight::builder().decode_threads(1).build()?;
    let times = Race::default()
        .with("alight", |path| peers::alight(&loader, path, None))
        .with("zune-jpeg", peers::bare_zune)
        .run(title, &files.iter().map(PathBuf::from).collect::<Vec<_>>(), ROUNDS)?;
    Ok(times.ratio("zune-jpeg").map(|ratio| ratio.to_string()).unwrap_or_default())
}
