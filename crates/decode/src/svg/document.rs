//! From an SVG file's bytes to its tree.

use std::borrow::Cow;
use std::io::{self, Read};

use alight_core::{DecodeRequest, Error, ErrorKind};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use flate2::read::GzDecoder;
use resvg::usvg::{self, roxmltree};

use super::css::StyleSheet;
use super::resources::with_resolvers;
use super::{NAME, fonts, rewrite};
use crate::fault::{corrupt, truncated};
use crate::sniff::format::Format;

/// The longest document, once any gzip is undone.
pub(super) const MAX_BYTES: u64 = 32 << 20;
/// About what the parsed trees take for a byte of markup.
pub(super) const TREE_BYTES: u64 = 16;
/// Drawing recurses, on a stack of the usual size.
pub(super) const MAX_DEPTH: u32 = 128;

pub(super) fn parse(request: &DecodeRequest) -> Result<usvg::Tree, Error> {
    let bytes = unpack(request)?;
    request.reserve(bytes.len() as u64 * TREE_BYTES)?;
    // A byte-order mark overrules the encoding that is passed.
    let (text, ..) = encoding(&bytes).decode(&bytes);
    let options = usvg::Options { max_depth: MAX_DEPTH, ..usvg::Options::default() };
    let failed = |cause: usvg::Error| explain(&cause, &text).with_cause(cause);
    let mut markup = Cow::from(text.trim());
    let mut fonts = None;
    if rewrite::is_needed(&markup, request.options()) {
        let document =
            read_xml(text.trim()).map_err(|cause| failed(usvg::Error::ParsingFailed(cause)))?;
        let sheet = StyleSheet::of(&document);
        fonts = fonts::with_carried(&sheet.font_faces, request)?;
        markup = rewrite::rewrite(&document, &sheet, request)?.into();
    }
    with_resolvers(request, fonts.as_ref(), |resolvers| {
        usvg::Tree::from_str(&markup, &options, resolvers)
    })?
    .map_err(failed)
}

/// The size in the root's start tag. `None` if it has not arrived, or leaves the size to the content.
pub(super) fn declared_size(prefix: &[u8]) -> Option<usvg::Size> {
    const LONGEST_HEAD: usize = 16 << 10;
    let head = &prefix[..prefix.len().min(LONGEST_HEAD)];
    let (text, ..) = encoding(head).decode(head);
    let start = text.find("<svg")?;
    let tag = text[..start + text[start..].find('>')?].trim_start().trim_end_matches('/');
    let empty = format!("{tag}/>");
    let document = read_xml(&empty).ok()?;
    let root = document.root_element();
    let is_absolute = |name: &str| root.attribute(name).is_some_and(|side| !side.contains('%'));
    if !root.has_attribute("viewBox") && !["width", "height"].into_iter().all(is_absolute) {
        return None;
    }
    // Such a size is known only once the styles are.
    if ["rem", "var("].iter().any(|newer| tag.contains(newer)) {
        return None;
    }
    let tree = usvg::Tree::from_xmltree(&document, &Default::default(), &Default::default());
    Some(tree.ok()?.size())
}

fn read_xml(text: &str) -> Result<roxmltree::Document<'_>, roxmltree::Error> {
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    roxmltree::Document::parse_with_options(text, options)
}

fn unpack(request: &DecodeRequest) -> Result<Cow<'_, [u8]>, Error> {
    let limit = MAX_BYTES.min(request.limits().body_bytes);
    let mut bytes = Cow::Borrowed(&request.bytes()[..]);
    if Format::of(&bytes) == Some(Format::Gzip) {
        let mut inflated = Vec::new();
        GzDecoder::new(&*bytes).take(limit + 1).read_to_end(&mut inflated).map_err(|cause| {
            match cause.kind() {
                io::ErrorKind::UnexpectedEof => truncated("gzip file"),
                _ => corrupt("gzip file", cause),
            }
        })?;
        if Format::of(&inflated) != Some(Format::Svg) {
            return Err(Error::new(ErrorKind::NotAPicture, "the data is gzip, but holds no SVG"));
        }
        bytes = inflated.into();
    }
    if bytes.len() as u64 > limit {
        return Err(Error::new(
            ErrorKind::Limit,
            format!("the SVG is past the limit of {limit} bytes"),
        ));
    }
    Ok(bytes)
}

fn encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [_, 0, ..] => UTF_16LE,
        [0, ..] => UTF_16BE,
        // A declaration that can be read as ASCII is wrong if it says UTF-16.
        _ => declared_encoding(bytes).map_or(UTF_8, Encoding::output_encoding),
    }
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(declaration.split(|byte| *byte == b'>').next()?).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes())
}

pub(super) fn too_many_elements() -> Error {
    let message = "the SVG is past the limit on the number or the depth of its elements";
    Error::new(ErrorKind::Limit, message)
}

fn explain(cause: &usvg::Error, text: &str) -> Error {
    match cause {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => too_many_elements(),
        usvg::Error::ParsingFailed(
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode,
        ) => truncated(NAME),
        // A cut inside a tag reads as a fault of syntax.
        usvg::Error::ParsingFailed(_) if !text.trim_end().ends_with('>') => truncated(NAME),
        _ => corrupt(NAME, cause),
    }
}
