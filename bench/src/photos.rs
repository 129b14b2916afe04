//! The pictures to measure with.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;

pub(crate) struct Photos {
    pub(crate) folder: PathBuf,
    pub(crate) baseline: Vec<PathBuf>,
    pub(crate) progressive: Vec<PathBuf>,
}

impl Photos {
    /// Every JPEG file directly in `folder`, whatever its name.
    pub(crate) fn find(folder: &Path) -> Result<Self> {
        let entries = folder.read_dir().with_context(|| format!("cannot list {folder:?}"))?;
        let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
        paths.sort();
        let (mut baseline, mut progressive) = (Vec::new(), Vec::new());
        for path in paths.into_iter().filter(|path| path.is_file()) {
            let mut decoder = JpegDecoder::new(ZCursor::new(std::fs::read(&path)?));
            match decoder.decode_headers().ok().and_then(|()| decoder.info()) {
                Some(info) if info.sof.is_progressive() => progressive.push(path),
                Some(_) => baseline.push(path),
                None => {}
            }
        }
        ensure!(baseline.len() + progressive.len() > 0, "there is no JPEG file in {folder:?}");
        Ok(Self { folder: folder.into(), baseline, progressive })
    }

    pub(crate) fn all(&self) -> Vec<PathBuf> {
        [&self.baseline[..], &self.progressive].concat()
    }
}
