//! Runs a measurement in a process of its own.

use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub(crate) const FLAG: &str = "--child";

/// Gives the figures on the child's last line. `cores` is a list for `taskset`.
pub(crate) fn run(cores: &str, words: &[&str]) -> Result<Vec<f64>> {
    run_with(&[], cores, words)
}

/// As [`run`], with these environment variables.
pub(crate) fn run_with(
    variables: &[(&str, &str)],
    cores: &str,
    words: &[&str],
) -> Result<Vec<f64>> {
    let mut command = Command::new("taskset");
    command.args(["-c", cores]).arg(std::env::current_exe()?).arg(FLAG).args(words);
    command.envs(variables.iter().copied());
    let output = command.stderr(Stdio::inherit()).output().context("cannot run taskset")?;
    ensure!(output.status.success(), "the measurement {words:?} failed");
    let text = String::from_utf8(output.stdout)?;
    let mut lines = text.lines();
    let figures = lines.next_back().unwrap_or_default().split_whitespace();
    lines.for_each(|line| println!("{line}"));
    figures.map(|word| Ok(word.parse()?)).collect()
}
