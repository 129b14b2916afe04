//! The peak memory of a process that makes one thumbnail of a 48-megapixel picture.

use std::path::Path;

use alight::Alight;
use anyhow::{Context, Result};

use crate::photos::Photos;
use crate::verdicts::Verdicts;
use crate::vips::Vips;
use crate::{child, peers};

pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let (folder, mut vips) = (tempfile::tempdir()?, Vips::start()?);
    for (kind, name, options) in [
        ("baseline JPEG", "baseline.jpg", "Q=90"),
        ("progressive JPEG", "progressive.jpg", "Q=90,interlace"),
        ("lossy WebP", "lossy.webp", "Q=75,effort=0"),
        ("PNG", "plain.png", "compression=1,filter=up"),
    ] {
        let path = folder.path().join(name);
        vips.convert(&photos.all()[0], &path, options, Some((8000, 6000)))?;
        let file = path.metadata()?.len() as f64 / 1e6;
        let peak = child::run("0,1", &["memory", &path.to_string_lossy()])?[0] / 1e6;
        println!("- A 48-megapixel {kind} to 256, MB: file {file:.1}, peak {peak:.1}");
        let what = format!("Peak memory beyond the file for a 48-megapixel {kind}, MB");
        verdicts.at_most(&what, peak - file, 32.0);
    }
    Ok(())
}

/// The most bytes that the whole process had resident.
pub(super) fn as_child(path: &Path) -> Result<String> {
    peers::alight(&Alight::builder().build()?, path, Some(256))?;
    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
    Ok((peak.context("no VmHWM")?.parse::<u64>()? * 1024).to_string())
}
