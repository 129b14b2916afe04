//! Splits style sheets into rules and declarations. `resvg`'s own reader drops custom properties
//! and `@font-face`.

use resvg::usvg::roxmltree::Document;

/// How deep `@media` and its kin may nest.
const MAX_NESTING: usize = 8;

/// `name: value`.
#[derive(Clone)]
pub(super) struct Declaration {
    pub(super) name: String,
    pub(super) value: String,
    pub(super) is_important: bool,
}

/// The `<style>` elements of a document, as a light screen sees them.
#[derive(Default)]
pub(super) struct StyleSheet {
    /// Each list of selectors, with what it sets.
    pub(super) rules: Vec<(String, Vec<Declaration>)>,
    pub(super) font_faces: Vec<Vec<Declaration>>,
}

impl StyleSheet {
    pub(super) fn of(document: &Document<'_>) -> Self {
        let mut sheet = Self::default();
        for style in document.descendants().filter(|node| node.tag_name().name() == "style") {
            if matches!(style.attribute("type"), None | Some("" | "text/css")) {
                let texts = style.children().filter(|node| node.is_text());
                let text: String = texts.filter_map(|node| node.text()).collect();
                sheet.read(&without_comments(&text), 0);
            }
        }
        sheet
    }

    fn read(&mut self, mut text: &str, nesting: usize) {
        while let Some(open) = find_outside(text, '{') {
            // A statement such as `@import` ends without a block.
            let prelude = split(&text[..open], ';').last().unwrap_or_default().trim();
            let rest = &text[open + 1..];
            let close = find_outside(rest, '}').unwrap_or(rest.len());
            let block = &rest[..close];
            text = rest.get(close + 1..).unwrap_or_default();
            match prelude.strip_prefix('@').map(str::to_ascii_lowercase) {
                None => self.rules.push((prelude.into(), declarations(block))),
                Some(rule) if rule == "font-face" => self.font_faces.push(declarations(block)),
                Some(rule) if applies(&rule) && nesting < MAX_NESTING => {
                    self.read(block, nesting + 1)
                }
                Some(_) => {}
            }
        }
    }
}

/// Whether the rules inside an at-rule count.
fn applies(rule: &str) -> bool {
    let words: String = rule.split_whitespace().collect();
    let holds =
        |condition: &str| matches!(condition, "all" | "screen" | "(prefers-color-scheme:light)");
    match words.strip_prefix("media") {
        Some(queries) => queries.split(',').any(|query| query.split("and").all(holds)),
        None => words.starts_with("layer") || words.starts_with("supports("),
    }
}

pub(super) fn declarations(block: &str) -> Vec<Declaration> {
    let read = |text: &str| {
        let (name, value) = text.split_once(':')?;
        let (value, is_important) = match value.rsplit_once('!') {
            Some((value, flag)) if flag.trim().eq_ignore_ascii_case("important") => (value, true),
            _ => (value, false),
        };
        let name = name.trim();
        let name = if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() };
        Some(Declaration { name, value: value.trim().into(), is_important })
    };
    split(&without_comments(block), ';').filter_map(read).collect()
}

/// Splits at each `separator` that is outside brackets and quotes.
pub(super) fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find_outside(text, separator);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// The first `wanted`, an ASCII character, that is outside brackets and quotes.
pub(super) fn find_outside(text: &str, wanted: char) -> Option<usize> {
    let mut depth = 0_usize;
    let mut quote = None;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => _ = characters.next(),
            _ if quote.is_some() => quote = quote.filter(|&open| open != character),
            _ if character == wanted && depth == 0 => return Some(at),
            '"' | '\'' => quote = Some(character),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

fn without_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, comment)) = text.split_once("/*") {
        kept.push_str(before);
        text = comment.split_once("*/").map_or("", |(_, after)| after);
    }
    kept + text
}
