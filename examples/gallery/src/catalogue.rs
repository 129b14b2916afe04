//! The pictures to show.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use alight::{Request, RequestManager, Source};
use alight_test_server::Server;

use crate::samples;

const SAMPLES: usize = 10_000;
const EXTENSIONS: [&str; 7] = ["bmp", "gif", "ico", "jpeg", "jpg", "png", "webp"];

pub(crate) enum Catalogue {
    Samples(Server),
    Listed(Vec<Source>),
}

impl Catalogue {
    pub(crate) fn from_arguments(arguments: Vec<OsString>) -> Result<Self, String> {
        if arguments.is_empty() {
            return Ok(Self::Samples(samples::serve()));
        }
        let mut sources = Vec::new();
        for argument in arguments {
            let found = match argument.to_str().map(Source::parse) {
                Some(source) if source.as_url().is_some() => Ok(vec![source]),
                _ => read(Path::new(&argument)),
            };
            sources.extend(found.map_err(|error| format!("{}: {error}", argument.display()))?);
        }
        match sources.is_empty() {
            true => Err("there are no pictures there".into()),
            false => Ok(Self::Listed(sources)),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Samples(_) => SAMPLES,
            Self::Listed(sources) => sources.len(),
        }
    }

    pub(crate) fn load(&self, manager: &RequestManager, index: usize) -> Request {
        match self {
            // The port differs from run to run, so the URL would never be found on disk.
            Self::Samples(server) => {
                manager.load(server.url(&format!("/{index}"))).cache_key(format!("sample {index}"))
            }
            Self::Listed(sources) => manager.load(&sources[index]),
        }
    }

    pub(crate) fn name(&self, index: usize) -> String {
        match self {
            Self::Samples(_) => format!("Landscape {}", index + 1),
            Self::Listed(sources) => sources[index].to_string(),
        }
    }
}

fn read(path: &Path) -> io::Result<Vec<Source>> {
    if path.is_dir() {
        let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
        let mut files = entries.collect::<io::Result<Vec<PathBuf>>>()?;
        files.sort();
        return Ok(files.into_iter().filter(|file| is_picture(file)).map(Source::file).collect());
    }
    if is_picture(path) {
        return Ok(vec![Source::file(path)]);
    }
    let list = fs::read_to_string(path)?;
    Ok(list.lines().map(str::trim).filter(|line| !line.is_empty()).map(Source::url).collect())
}

fn is_picture(path: &Path) -> bool {
    path.extension()
        .is_some_and(|own| EXTENSIONS.iter().any(|known| own.eq_ignore_ascii_case(known)))
}
