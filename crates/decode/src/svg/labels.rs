//! Labels that diagram tools write as HTML in a `foreignObject`, drawn as plain text in their box.

use resvg::usvg::roxmltree::Node;

use super::cascade::Cascade;
use super::rewrite::escaped;
use super::values::Scope;

/// Lines are broken without the font at hand, as if each character were this many ems wide.
const CHARACTER_WIDTH: f32 = 0.5;
/// In ems.
const LINE_HEIGHT: f32 = 1.25;
/// From the middle of a line down to its baseline, in ems.
const BASELINE: f32 = 0.35;

/// Whether a `switch` has something else to show in place of this `foreignObject`.
pub(super) fn has_fallback(element: Node<'_, '_>) -> bool {
    let name = |node: Node<'_, '_>| node.tag_name().name().to_owned();
    element.tag_name().name() == "foreignObject"
        && element.parent_element().is_some_and(|parent| name(parent) == "switch")
        && element.next_sibling_element().is_some()
}

/// The `text` elements for a `foreignObject`. All its text gets the style of its first word.
pub(super) fn as_text(object: Node<'_, '_>, cascade: &Cascade<'_>, scope: &Scope) -> String {
    let Some(first) = object
        .descendants()
        .find(|node| shown_text(*node).is_some_and(|text| !text.trim().is_empty()))
    else {
        return String::new();
    };
    let style = Style::of(first, object, cascade, scope.clone());
    let length = |name: &str| {
        let value = scope.resolve(object.attribute(name)?)?;
        value.trim_end_matches("px").parse::<f32>().ok().filter(|length| length.is_finite())
    };
    let [left, top, width, height] =
        ["x", "y", "width", "height"].map(|name| length(name).unwrap_or(0.0));
    let columns = match style.wraps && width > 0.0 {
        true => (width / style.font_size / CHARACTER_WIDTH) as usize,
        false => usize::MAX,
    };
    let lines: Vec<_> =
        plain_text(object).lines().flat_map(|line| wrapped(line, columns)).collect();

    // Tools fit the box to the label, so the lines share it. A much taller box is filled from the top.
    let usual = style.font_size * LINE_HEIGHT;
    let shared = height / lines.len() as f32;
    let step = if (style.font_size..usual * 2.0).contains(&shared) { shared } else { usual };
    let (anchor, x) = match style.alignment.as_str() {
        "center" => ("middle", left + width / 2.0),
        "right" | "end" => ("end", left + width),
        _ => ("start", left),
    };
    let mut out = format!(
        r#"<g fill="currentColor" stroke="none" text-anchor="{anchor}" font-size="{}" style="{}">"#,
        style.font_size,
        escaped(&style.inherited),
    );
    for (index, line) in lines.iter().enumerate() {
        let y = top + (index as f32 + 0.5) * step + BASELINE * style.font_size;
        out += &format!(r#"<text x="{x}" y="{y}">{}</text>"#, escaped(line));
    }
    out + "</g>"
}

/// What a word inherits from the elements around it.
struct Style {
    font_size: f32,
    alignment: String,
    wraps: bool,
    /// The declarations that mean the same in SVG, from inside the `foreignObject`.
    inherited: String,
}

impl Style {
    fn of(
        word: Node<'_, '_>,
        object: Node<'_, '_>,
        cascade: &Cascade<'_>,
        mut scope: Scope,
    ) -> Self {
        let mut style = Self {
            font_size: 16.0,
            alignment: String::new(),
            wraps: true,
            inherited: String::new(),
        };
        let around: Vec<_> = word.ancestors().filter(Node::is_element).collect();
        let mut is_inside = false;
        for &element in around.iter().rev().take(2 * super::document::MAX_DEPTH as usize) {
            let declared = cascade.declared(element);
            if is_inside {
                scope.define(&declared);
            }
            if matches!(element.tag_name().name(), "b" | "strong") {
                style.inherited += "font-weight:bold;";
            }
            let value = |name: &str| {
                let styled =
                    declared.iter().rev().filter(|it| it.name == name).map(|it| it.value.as_str());
                styled.chain(element.attribute(name)).find_map(|value| scope.resolve(value))
            };
            let size = value("font-size").and_then(|size| scope.font_size(&size, style.font_size));
            style.font_size = size.unwrap_or(style.font_size);
            style.alignment = value("text-align").unwrap_or(style.alignment);
            style.wraps =
                value("white-space").map_or(style.wraps, |rule| rule != "nowrap" && rule != "pre");
            for name in ["color", "font-family", "font-style", "font-weight"] {
                style.inherited.extend(
                    value(name).filter(|_| is_inside).map(|value| format!("{name}:{value};")),
                );
            }
            is_inside |= element == object;
        }
        style
    }
}

fn shown_text<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let is_code = matches!(node.parent_element()?.tag_name().name(), "style" | "script");
    node.text().filter(|_| node.is_text() && !is_code)
}

/// With a line break for each `br`, and around each block.
fn plain_text(object: Node<'_, '_>) -> String {
    let breaks = |node: Node<'_, '_>| {
        matches!(
            node.tag_name().name(),
            "br" | "div" | "p" | "li" | "tr" | "h1" | "h2" | "h3" | "h4"
        )
    };
    let mut text = String::new();
    for node in object.descendants() {
        if breaks(node) || node.prev_sibling().is_some_and(breaks) {
            text.push('\n');
        }
        text.extend(shown_text(node).map(|words| words.replace('\n', " ")));
    }
    text
}

fn wrapped(paragraph: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut used = 0;
    for word in paragraph.split_ascii_whitespace() {
        let length = word.chars().count();
        match lines.last_mut().filter(|_| used + 1 + length <= columns) {
            Some(line) => {
                *line += &format!(" {word}");
                used += 1 + length;
            }
            None => {
                lines.push(word.into());
                used = length;
            }
        }
    }
    lines
}
