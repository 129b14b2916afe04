//! The command line.

use std::path::PathBuf;

use alight::{Alight, Builder, HttpClient, Request, RequestManager, RequestOptions, Source};
use lexopt::prelude::*;

use crate::Failure;

const USAGE: &str = "\
Usage: load [OPTIONS] SOURCE...

Loads URLs and files all at once, then prints one line of JSON for each source and size.

Options:
  --size WxH           a box to load for, as often as you like [default: the picture's own size]
  --fit inside|crop    shrink to fit the box, or fill it and cut off the rest [default: inside]
  --out DIR            save the results as DIR/0.png, DIR/1.png and so on
  --frames             save each frame of an animation, as DIR/0.0.png, DIR/0.1.png and so on
  --cache DIR          keep a disk cache in DIR
  --cache-size BYTES   the most that it may hold
  --key KEY            file the picture under KEY rather than its URL
  --header 'K: V'      a header to send, as often as you like
  --http reqwest|ureq  the HTTP client
  --threads N          the number of decoding threads
  --control            take stop, start, destroy, offline, online and trim from standard input";

#[derive(Default)]
pub(crate) struct Arguments {
    pub(crate) out: Option<PathBuf>,
    pub(crate) frames: bool,
    pub(crate) control: bool,
    sources: Vec<Source>,
    sizes: Vec<(u32, u32)>,
    options: RequestOptions,
    cache: Option<PathBuf>,
    cache_bytes: Option<u64>,
    client: Option<HttpClient>,
    threads: Option<usize>,
}

impl Arguments {
    pub(crate) fn parse() -> Result<Self, Failure> {
        let (mut parsed, mut parser) = (Self::default(), lexopt::Parser::from_env());
        let mut crops = false;
        while let Some(argument) = parser.next()? {
            match argument {
                Long("size") => parsed.sizes.push(parser.value()?.parse_with(parse_size)?),
                Long("fit") => {
                    crops = parser
                        .value()?
                        .parse_with(|text| choose(text, [("inside", false), ("crop", true)]))?
                }
                Long("out") => parsed.out = Some(parser.value()?.into()),
                Long("frames") => parsed.frames = true,
                Long("cache") => parsed.cache = Some(parser.value()?.into()),
                Long("cache-size") => parsed.cache_bytes = Some(parser.value()?.parse()?),
                Long("key") => parsed.options = parsed.options.cache_key(parser.value()?.string()?),
                Long("header") => {
                    let header = parser.value()?.string()?;
                    let (name, value) =
                        header.split_once(':').ok_or("a header is written 'Name: value'")?;
                    parsed.options =
                        parsed.options.header((name.trim(), value.trim_matches([' ', '\t'])));
                }
                Long("http") => {
                    let clients = [("reqwest", HttpClient::Reqwest), ("ureq", HttpClient::Ureq)];
                    parsed.client = Some(parser.value()?.parse_with(|text| choose(text, clients))?);
                }
                Long("threads") => parsed.threads = Some(parser.value()?.parse()?),
                Long("control") => parsed.control = true,
                Short('h') | Long("help") => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                Value(source) => parsed
                    .sources
                    .push(source.to_str().map_or_else(|| Source::file(&source), Source::parse)),
                other => return Err(other.unexpected().into()),
            }
        }
        if parsed.sources.is_empty() {
            return Err(format!("name at least one URL or file\n\n{USAGE}").into());
        }
        parsed.options = parsed.options.animate(parsed.frames);
        if crops {
            parsed.options = parsed.options.center_crop();
        }
        Ok(parsed)
    }

    pub(crate) fn builder(&self) -> Builder {
        let builder = Alight::builder().default_options(self.options.clone());
        let builder = self.cache.iter().fold(builder, Builder::disk_cache_dir);
        let builder = self.cache_bytes.into_iter().fold(builder, Builder::disk_cache_bytes);
        let builder = self.client.clone().into_iter().fold(builder, Builder::http_client);
        self.threads.into_iter().fold(builder, Builder::decode_threads)
    }

    /// By source, then by size.
    pub(crate) fn requests(&self, manager: &RequestManager) -> impl Iterator<Item = Request> {
        self.sources.iter().flat_map(|source| match self.sizes.as_slice() {
            [] => vec![manager.load(source)],
            sizes => sizes
                .iter()
                .map(|&(width, height)| manager.load(source).size(width, height))
                .collect(),
        })
    }
}

fn parse_size(text: &str) -> Result<(u32, u32), &'static str> {
    let sides = text
        .split_once(['x', 'X'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()));
    sides.ok_or("a size is written WIDTHxHEIGHT, such as 256x256")
}

fn choose<T>(text: &str, choices: [(&str, T); 2]) -> Result<T, String> {
    let wrong = format!("the choices are {} and {}", choices[0].0, choices[1].0);
    choices.into_iter().find(|(name, _)| *name == text).map(|(_, choice)| choice).ok_or(wrong)
}
