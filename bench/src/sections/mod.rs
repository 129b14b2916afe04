//! One module for each kind of target.

mod common;
mod decoding;
mod hits;
mod memory;
mod mixed;
mod prefix;
mod scaling;
mod throughput;

use std::path::Path;

use anyhow::{Result, bail};

use crate::photos::Photos;
use crate::verdicts::Verdicts;

type Section = fn(&Photos, &mut Verdicts) -> Result<()>;

pub(crate) const SECTIONS: [(&str, Section); 10] = [
    ("jpeg", decoding::thumbnails),
    ("full", decoding::full_size),
    ("common", common::run),
    ("throughput", throughput::run),
    ("hits", hits::run),
    ("memory", memory::run),
    ("prefix", prefix::run),
    ("queue", scaling::in_memory),
    ("disk", scaling::on_disk),
    ("mixed", mixed::run),
];

/// The part of a section that needs a process to itself.
pub(crate) fn as_child(words: &[String]) -> Result<String> {
    match words {
        [section, path] if section == "throughput" => throughput::as_child(Path::new(path)),
        [section, path] if section == "memory" => memory::as_child(Path::new(path)),
        [section, count] if section == "queue" => scaling::as_child(count.parse()?),
        [section, name, folder] if section == "mixed" => mixed::as_child(name, Path::new(folder)),
        [section, title, files @ ..] if section == "full" => {
            decoding::full_size_as_child(title, files)
        }
        _ => bail!("no such measurement: {words:?}"),
    }
}
