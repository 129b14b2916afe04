//! Tells the kinds of text apart: an SVG from the pages that servers send in a picture's place.

/// The root element must start within this many bytes.
const WINDOW: usize = 64 << 10;
/// An error page may begin with any of these, without `<html>`.
const HTML_ELEMENTS: &[&str] = &[
    "html", "head", "body", "title", "meta", "link", "script", "style", "iframe", "div", "span",
    "center", "table", "h1", "h2", "h3", "p", "a", "b", "br", "pre", "font", "img",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Text {
    Svg,
    Html,
    Xml,
    Json,
    Plain,
}

impl Text {
    /// `None` for binary data.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        let head = ascii_head(bytes)?;
        let mut rest = head.trim_start();
        if rest.starts_with(['{', '[']) {
            return Some(Self::Json);
        }
        let mut kind = Self::Plain;
        while let Some(markup) = rest.strip_prefix('<') {
            kind = Self::Xml;
            let end = if markup.starts_with("!--") {
                "-->"
            } else if markup.starts_with('?') {
                "?>"
            } else if let Some(doctype) = markup.strip_prefix("!doctype") {
                if doctype.trim_start().starts_with("html") {
                    return Some(Self::Html);
                }
                // Declarations in brackets have `>` signs of their own.
                let subset = doctype.split('>').next().is_some_and(|start| start.contains('['));
                if subset { "]" } else { ">" }
            } else {
                return Some(Self::of_root(markup));
            };
            let Some((_, after)) = markup.split_once(end) else { break };
            rest = after.trim_start_matches(|next: char| next.is_whitespace() || next == '>');
        }
        Some(kind)
    }

    fn of_root(tag: &str) -> Self {
        let name = tag.split(|next: char| next.is_whitespace() || "/>".contains(next)).next();
        match name.and_then(|name| name.rsplit(':').next()) {
            Some("svg") => Self::Svg,
            Some(name) if HTML_ELEMENTS.contains(&name) => Self::Html,
            _ => Self::Xml,
        }
    }
}

/// The start in lower case, less all that is not ASCII. That reads UTF-8, UTF-16 and the legacy
/// code pages well enough to find a tag, and drops any byte-order mark.
fn ascii_head(bytes: &[u8]) -> Option<String> {
    let head = &bytes[..bytes.len().min(WINDOW)];
    let pairs = head.as_chunks().0.iter();
    match head {
        [0xff, 0xfe, ..] | [1..=127, 0, 1..=127, 0, ..] => {
            ascii(pairs.copied().map(u16::from_le_bytes))
        }
        [0xfe, 0xff, ..] | [0, 1..=127, 0, 1..=127, ..] => {
            ascii(pairs.copied().map(u16::from_be_bytes))
        }
        _ => ascii(head.iter().copied().map(u16::from)),
    }
}

fn ascii(units: impl Iterator<Item = u16>) -> Option<String> {
    units
        .filter(|unit| *unit < 0x80)
        .map(|unit| char::from(unit as u8).to_ascii_lowercase())
        .map(|next| (!next.is_control() || next.is_whitespace()).then_some(next))
        .collect()
}
