//! The pictures that apps mostly load: of a CDN's sizes and formats, with no colour profile.

use std::path::{Path, PathBuf};

use alight::Alight;
use anyhow::Result;

use crate::peers;
use crate::photos::Photos;
use crate::race::Race;
use crate::verdicts::Verdicts;
use crate::vips::Vips;

const ROUNDS: usize = 5;

/// How the photographs are saved.
struct Files {
    name: &'static str,
    width: u32,
    ending: &'static str,
    /// For libvips.
    options: &'static str,
    /// The side of each box to load for, or none for the picture's own size, and the most time
    /// allowed as a share of libvips'.
    loads: &'static [(Option<u32>, Option<f64>)],
}

#[rustfmt::skip]
const FILES: &[Files] = &[
    Files { name: "Lossy WebP", width: 2560, ending: "webp", options: "Q=75", loads: &[(Some(256), Some(1.0))] },
    Files { name: "Lossy WebP", width: 1080, ending: "webp", options: "Q=75", loads: &[(Some(256), Some(1.0)), (None, Some(0.9))] },
    Files { name: "JPEG", width: 2560, ending: "jpg", options: "Q=90", loads: &[(Some(256), Some(0.4)), (Some(1024), Some(0.5))] },
    Files { name: "JPEG", width: 1080, ending: "jpg", options: "Q=80", loads: &[(Some(720), Some(0.5)), (None, Some(0.8))] },
    Files { name: "JPEG", width: 400, ending: "jpg", options: "Q=80", loads: &[(Some(96), None)] },
    Files { name: "PNG", width: 1080, ending: "png", options: "compression=3", loads: &[(Some(256), None)] },
    Files { name: "GIF", width: 800, ending: "gif", options: "effort=1", loads: &[(Some(256), Some(0.5))] },
    #[cfg(feature = "avif")]
    Files { name: "AVIF", width: 1080, ending: "avif", options: "Q=60,effort=2", loads: &[(Some(256), Some(1.5))] },
];

pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let (loader, mut vips) = (Alight::builder().decode_threads(1).build()?, Vips::start()?);
    let folder = tempfile::tempdir()?;
    for files in FILES {
        let paths = files.make(photos, folder.path(), &mut vips)?;
        for &(side, limit) in files.loads {
            let to = side.map_or("at its own size".into(), |side| format!("to {side}"));
            let title = format!("{}, {} px, {to}", files.name, files.width);
            let race = Race::default()
                .with("alight", |path| peers::alight(&loader, path, side))
                .with_own_clock("libvips", |path| {
                    vips.thumbnail(path, side.unwrap_or(u16::MAX.into()))
                });
            let times = with_codec_peer(race, files.ending, side).run(&title, &paths, ROUNDS)?;
            let what = format!("{title}, over libvips");
            match limit {
                Some(limit) => verdicts.at_most(&what, times.ratio("libvips"), limit),
                None => verdicts.note(&what, times.ratio("libvips")),
            }
        }
    }
    Ok(())
}

/// Adds the format's own C library, if it is built in.
fn with_codec_peer<'a>(race: Race<'a>, ending: &str, side: Option<u32>) -> Race<'a> {
    let side = side.unwrap_or(u32::MAX);
    match ending {
        "webp" => race.with("libwebp", move |path| peers::libwebp(path, side)),
        #[cfg(feature = "turbojpeg")]
        "jpg" => race.with("turbojpeg", move |path| peers::turbojpeg(path, side)),
        _ => race,
    }
}

impl Files {
    fn make(&self, photos: &Photos, folder: &Path, vips: &mut Vips) -> Result<Vec<PathBuf>> {
        let save = |(index, photo): (usize, &PathBuf)| {
            let path = folder.join(format!("{}-{index}.{}", self.width, self.ending));
            vips.save_at_width(photo, &path, self.options, self.width).map(|()| path)
        };
        photos.all().iter().enumerate().map(save).collect()
    }
}
