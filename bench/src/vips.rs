//! libvips, in a Python process. The variable `PYTHON` names an interpreter that has pyvips.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result};

pub(crate) struct Vips(Child);

impl Vips {
    pub(crate) fn start() -> Result<Self> {
        let python = std::env::var_os("PYTHON").unwrap_or("python3".into());
        let mut command = Command::new(&python);
        command
            .args(["-c", include_str!("../vips.py")])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        Ok(Self(command.spawn().with_context(|| format!("cannot run {python:?}"))?))
    }

    /// The processor time of one thumbnail.
    pub(crate) fn thumbnail(&mut self, path: &Path, side: u32) -> Result<Duration> {
        self.ask(&format!("thumbnail\t{}\t{side}", path.display()))
    }

    /// Saves a picture in the format of the name `to`, with libvips' `options`.
    pub(crate) fn convert(
        &mut self,
        from: &Path,
        to: &Path,
        options: &str,
        size: Option<(u32, u32)>,
    ) -> Result<()> {
        let size = size.map(|(width, height)| format!("\t{width}\t{height}")).unwrap_or_default();
        self.ask(&format!("convert\t{}\t{}[{options}]{size}", from.display(), to.display()))
            .map(drop)
    }

    /// As [`convert`](Self::convert), scaled to a width and in sRGB.
    pub(crate) fn save_at_width(
        &mut self,
        from: &Path,
        to: &Path,
        options: &str,
        width: u32,
    ) -> Result<()> {
        self.ask(&format!("scale\t{}\t{}[{options}]\t{width}", from.display(), to.display()))
            .map(drop)
    }

    fn ask(&mut self, command: &str) -> Result<Duration> {
        let mut exchange = || {
            writeln!(self.0.stdin.as_mut()?, "{command}").ok()?;
            BufReader::new(self.0.stdout.as_mut()?).lines().next()?.ok()?.parse().ok()
        };
        let seconds =
            exchange().context("libvips gave no answer; is pyvips installed for $PYTHON?");
        seconds.map(Duration::from_secs_f64)
    }
}

impl Drop for Vips {
    fn drop(&mut self) {
        // Waiting closes its input, at which it ends.
        let _ = self.0.wait();
    }
}
