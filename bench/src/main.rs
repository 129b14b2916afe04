//! Measures alight through its public API, beside its peers, on a folder of JPEG photographs.
//!
//! Each section prints its timings and then how they stand against the targets, as Markdown.
//! `docs/performance.md` has the command and the method.

mod child;
mod peers;
mod photos;
mod race;
mod sections;
mod verdicts;
mod vips;

use std::path::Path;

use anyhow::{Context, Result};

use photos::Photos;
use sections::SECTIONS;
use verdicts::Verdicts;

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args().skip(1).collect();
    let names = SECTIONS.map(|(name, _)| name);
    let usage = || format!("usage: alight-bench FOLDER [{}]...", names.join("|"));
    let (first, rest) = words.split_first().with_context(usage)?;
    if first == child::FLAG {
        println!("{}", sections::as_child(rest)?);
        return Ok(());
    }
    anyhow::ensure!(rest.iter().all(|name| names.contains(&name.as_str())), usage());

    let (photos, mut verdicts) = (Photos::find(Path::new(first))?, Verdicts::default());
    for (name, section) in SECTIONS {
        if rest.is_empty() || rest.iter().any(|chosen| chosen == name) {
            section(&photos, &mut verdicts).with_context(|| format!("in the section {name}"))?;
        }
    }
    println!("{verdicts}");
    Ok(())
}
