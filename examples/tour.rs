//! A tour of alight that needs no display and no network.
//!
//! With no arguments it serves its own pictures slowly and loads them into a grid while the host
//! stops, starts, loses the network and is destroyed. Given URLs, files or folders, it loads those.

/// As `println!`, but a reader that has left, such as `head`, does not end the tour.
macro_rules! say {
    ($($line:tt)*) => {{
        use std::io::Write;
        _ = writeln!(std::io::stdout(), $($line)*);
    }};
}

#[path = "tour/grid.rs"]
mod grid;
#[path = "tour/paintings.rs"]
mod paintings;
#[path = "tour/site.rs"]
mod site;
#[path = "tour/story.rs"]
mod story;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use alight::{Alight, Builder, Host, HttpClient, Source};
use grid::Grid;
use lexopt::prelude::*;

type Failure = Box<dyn std::error::Error>;

const USAGE: &str = "Usage: tour [--http reqwest|ureq] [--out DIR] [URL | FILE | FOLDER]...";

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        eprintln!("tour: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> Result<ExitCode, Failure> {
    let (mut builder, mut out, mut sources) =
        (Alight::builder(), PathBuf::from("target/tour"), Vec::new());
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("http") => match parser.value()?.string()?.as_str() {
                "reqwest" => builder = builder.http_client(HttpClient::Reqwest),
                "ureq" => builder = builder.http_client(HttpClient::Ureq),
                _ => return Err(USAGE.into()),
            },
            Long("out") => out = parser.value()?.into(),
            Value(folder) if Path::new(&folder).is_dir() => {
                sources.extend(pictures_in(Path::new(&folder))?)
            }
            Value(text) => {
                sources.push(text.to_str().map_or_else(|| Source::file(&text), Source::parse))
            }
            _ => return Err(USAGE.into()),
        }
    }
    std::fs::create_dir_all(&out).map_err(|error| format!("{}: {error}", out.display()))?;
    let sheet = out.join("sheet.png");
    if sources.is_empty() {
        return story::tell(builder, &sheet).map(|()| ExitCode::SUCCESS);
    }
    show(builder.disk_cache_dir(out.join("cache")), &sources, &sheet)
}

/// Loads the user's own pictures. The disk cache stays, so a second run shows it at work.
fn show(builder: Builder, sources: &[Source], sheet: &Path) -> Result<ExitCode, Failure> {
    let (alight, host) = (builder.build()?, Host::new());
    let grid = Grid::new(&alight.with(&host), sources);
    grid.watch(&alight, Grid::is_at_rest);
    for (source, state) in sources.iter().zip(grid.states()) {
        match state {
            Ok(origin) => say!("{origin:>14}  {source}"),
            Err(error) => say!("{:>14}  {error}", "failed"),
        }
    }
    say!("{}; {} bytes downloaded", grid.summary(), alight.statistics().bytes_fetched);
    grid.write_sheet(sheet)?;
    alight.flush().wait()?;
    Ok(if grid.ready() == sources.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn pictures_in(folder: &Path) -> Result<Vec<Source>, Failure> {
    let is_picture = |path: &PathBuf| {
        image::ImageFormat::from_path(path).is_ok()
            || path.extension().is_some_and(|ending| ending == "svg")
    };
    let entries =
        std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(is_picture).collect();
    paths.sort();
    if paths.is_empty() {
        return Err(format!("{}: there is no picture in this folder", folder.display()).into());
    }
    Ok(paths.into_iter().map(Source::from).collect())
}
