//! Runs a measurement in a process of its own.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) const FLAG: &str = "--child";

/// Gives the figures that the child prints. `cores` is a list for `taskset`.
pub(crate) fn run(cores: &str, words: &[&str]) -> Result<Vec<f64>> {
    let mut command = Command::new("taskset");
    command.args(["-c", cores]).arg(std::env::current_exe()?).arg(FLAG).args(words);
    let output = command.stderr(Stdio::inherit()).output().context("cannot run taskset")?;
    ensure!(output.status.success(), "the measurement {words:?} failed");
    String::from_utf8(output.stdout)?.split_whitespace().map(|word| Ok(word.parse()?)).collect()
}
