//! From a part of a request to its keys, and to the picture if it is in memory.

use std::sync::Arc;
use std::time::SystemTime;

use smallvec::SmallVec;

use super::Driver;
use crate::decode::DecodeOptions;
use crate::engine::plan::{Answer, Keys, Load, Resolve, Route, source_digest};
use crate::error::{Error, contain};
use crate::fetch::FetchRequest;
use crate::image::Origin;
use crate::options::{DiskStrategy, Output, PartSpec, RequestOptions, decode_options};
use crate::size::Size;
use crate::source::{Source, SourceKind, origin_of};

impl Driver {
    pub(super) fn answer(&self, question: &Resolve, now: SystemTime) -> SmallVec<[Answer; 2]> {
        let mut answers = SmallVec::new();
        for &(index, size) in &question.parts {
            let part = &question.spec.parts[index];
            let answer = contain("a model, key or fetcher", || {
                self.look_up(part, size, question.spec.output, now)
            });
            let answer = answer.unwrap_or_else(|error| Answer::Failed(error.about(&part.source)));
            let is_in_memory = matches!(answer, Answer::Hit(_) | Answer::Stale(..));
            answers.push(answer);
            if is_in_memory {
                break;
            }
        }
        answers
    }

    fn look_up(
        &self,
        part: &PartSpec,
        size: Option<Size>,
        output: Output,
        now: SystemTime,
    ) -> Result<Answer, Error> {
        let options = &part.options;
        let wanted = decode_options(options, size)?;
        let source = self.registry.resolve(&part.source, wanted.size)?;
        let decode = match output {
            Output::Image => wanted,
            // The cheapest decode that shows the bytes to be a whole picture.
            Output::Bytes => DecodeOptions {
                size: Some(Size::new(16, 16)),
                still: true,
                ..DecodeOptions::default()
            },
        };
        let _span = tracing::trace_span!("memory", %source).entered();

        // Pictures given in memory have no name, so they are cached only if asked.
        let is_named = options.cache_key.is_some()
            || !matches!(source.0, SourceKind::Bytes(_) | SourceKind::Image(_));
        let uses_memory =
            output == Output::Image && !options.skip_memory_cache.unwrap_or(!is_named);
        let disk = match options.disk_strategy {
            _ if self.settings.disk_cache.is_none() => DiskStrategy::None,
            Some(strategy) => strategy,
            None if is_named => DiskStrategy::Automatic,
            None => DiskStrategy::None,
        };
        let digest = source_digest(
            &source,
            options.cache_key.as_deref(),
            uses_memory || disk != DiskStrategy::None,
        );
        let keys = Keys::new(digest, options, &decode);

        let cached = uses_memory.then(|| self.memory.cache.get(&keys.result)).flatten();
        let cached =
            cached.and_then(|image| Some((image.record()?, image.with_origin(Origin::Memory))));
        let stale = match cached {
            Some((record, image)) if record.is_fresh(now) => return Ok(Answer::Hit(image)),
            cached => cached.map(|(_, image)| image),
        };
        let load = Arc::new(Load {
            route: self.route(&source, options)?,
            only_from_cache: options.only_from_cache.unwrap_or(false),
            previews: options.previews.unwrap_or(false),
            source,
            keys,
            decode,
            output,
            disk,
            uses_memory,
        });
        Ok(match stale {
            Some(image) => Answer::Stale(image, load),
            None => Answer::Miss(load),
        })
    }

    fn route(&self, source: &Source, options: &RequestOptions) -> Result<Option<Route>, Error> {
        if matches!(source.0, SourceKind::Image(_)) {
            return Ok(None);
        }
        let fetcher = self.registry.fetcher_for(source)?.clone();
        let workers = self.settings.fetcher_workers.as_ref().unwrap_or(&self.backends.io_workers);
        let request = (options.headers.iter().cloned())
            .fold(FetchRequest::new(source), FetchRequest::with_header)
            .with_provider(options.header_provider.clone())
            .with_timeout(options.timeout)
            .with_media_types(self.media_types.clone())
            .with_workers(workers.clone());
        let server = (!fetcher.is_local(source))
            .then(|| origin_of(source.as_url().unwrap_or_default()).into());
        Ok(Some(Route { fetcher, request, server }))
    }
}
