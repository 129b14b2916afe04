//! The words for sources.

use std::sync::Arc;

use alight_core::{Error, Size, Source};

use super::words::{Words, mismatch};
use crate::bitmap::BitmapPixels;
use crate::extension::Model;
use crate::source::from_uri;

/// A source, and the model that must live for it to be fetched.
pub(crate) fn read_source(words: &mut Words) -> Result<(Source, Option<Arc<Model>>), Error> {
    let source = match words.word()?.as_str() {
        "none" => Source::none(),
        "url" => Source::url(words.word()?),
        "uri" => from_uri(&words.word()?),
        "file" => Source::file(words.word()?),
        "asset" => Source::asset(words.word()?),
        "bytes" => Source::bytes(words.bytes()?),
        "bitmap" => {
            let size = Size::new(words.value()?, words.value()?);
            Source::image(BitmapPixels::borrow(words.object()?, size))
        }
        "model" => {
            let model = Model::register(&words.word()?, words.value()?, words.object()?);
            return Ok((model.source(), Some(model)));
        }
        other => return Err(mismatch(other)),
    };
    Ok((source, None))
}
