//! Writes a document again in the SVG that `resvg` knows, with every element's style spelled out.

use alight_core::{DecodeOptions, DecodeRequest, Error};
use resvg::usvg::roxmltree::{Document, Node};

use super::cascade::{Cascade, selectors};
use super::css::{Declaration, StyleSheet};
use super::document::{MAX_BYTES, MAX_DEPTH, TREE_BYTES, too_many_elements};
use super::labels;
use super::values::{Scope, hexadecimal};

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const XML: &str = "http://www.w3.org/XML/1998/namespace";

/// Whether the markup may have something that `resvg` gets wrong. A false alarm costs only time.
pub(super) fn is_needed(markup: &str, options: &DecodeOptions) -> bool {
    const FUNCTIONS: [&str; 11] =
        ["var", "color", "dark", "mix", "rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch"];
    let ends_with = |before: &[u8], name: &&str| {
        before[before.len().saturating_sub(name.len())..].eq_ignore_ascii_case(name.as_bytes())
    };
    let before = |(at, _): (usize, &str)| &markup.as_bytes()[..at];
    // Base64 has `rem` after a digit too, but then more letters.
    let is_rem = |(at, _): (usize, &str)| {
        markup[..at].ends_with(|digit: char| digit.is_ascii_digit())
            && !markup[at + 3..].starts_with(|next: char| next.is_ascii_alphanumeric())
    };
    options.current_color.is_some()
        || ["foreignObject", "@font-face", ":root"].iter().any(|word| markup.contains(word))
        || markup.match_indices("rem").any(is_rem)
        || (markup.match_indices('(').map(before))
            .any(|before| FUNCTIONS.iter().any(|name| ends_with(before, name)))
}

pub(super) fn rewrite(
    document: &Document<'_>,
    sheet: &StyleSheet,
    request: &DecodeRequest,
) -> Result<String, Error> {
    let selectors = selectors(sheet);
    let mut writer = Writer { cascade: Cascade::new(&selectors), request, out: String::new() };
    writer.element(document.root_element(), Scope::default(), 0)?;
    let growth = writer.out.len().saturating_sub(document.input_text().len());
    request.reserve(writer.out.len() as u64 + growth as u64 * TREE_BYTES)?;
    Ok(writer.out)
}

/// The new document so far.
struct Writer<'a> {
    cascade: Cascade<'a>,
    request: &'a DecodeRequest,
    out: String,
}

impl Writer<'_> {
    fn element(
        &mut self,
        element: Node<'_, '_>,
        mut scope: Scope,
        depth: u32,
    ) -> Result<(), Error> {
        let tag = element.tag_name();
        let is_foreign = depth > 0 && !matches!(tag.namespace(), None | Some(SVG));
        if is_foreign || tag.name() == "style" || labels::has_fallback(element) {
            return Ok(());
        }
        self.request.check_cancelled()?;
        if depth > MAX_DEPTH {
            return Err(too_many_elements());
        }
        let declared = self.cascade.declared(element);
        scope.define(&declared);
        let is_label = tag.name() == "foreignObject";
        let name = if is_label { "g" } else { tag.name() };
        self.out += &format!("<{name}");
        if depth == 0 {
            self.root_attributes(element, &declared, &mut scope)?;
        }
        self.attributes(element, &declared, &scope, depth == 0)?;
        self.out.push('>');
        if is_label {
            self.out += &labels::as_text(element, &self.cascade, &scope);
        }
        for child in element.children().filter(|_| !is_label) {
            if child.is_element() {
                self.element(child, scope.clone(), depth + 1)?;
            } else if child.is_text() {
                self.out += &escaped(child.text().unwrap_or_default());
            }
        }
        self.out += &format!("</{name}>");
        Ok(())
    }

    fn root_attributes(
        &mut self,
        root: Node<'_, '_>,
        declared: &[Declaration],
        scope: &mut Scope,
    ) -> Result<(), Error> {
        let styled = declared.iter().rfind(|it| it.name == "font-size").map(|it| it.value.as_str());
        scope.set_root_font_size(styled.or(root.attribute("font-size")).unwrap_or_default());
        self.attribute("xmlns", SVG)?;
        self.attribute("xmlns:xlink", XLINK)?;
        // It is what the root inherits, so a colour that the document sets wins.
        let own = root.attribute("color").filter(|own| !own.eq_ignore_ascii_case("currentColor"));
        let inherited = self.request.options().current_color.map(hexadecimal);
        match own.and_then(|own| scope.resolve(own)).or(inherited) {
            Some(colour) => self.attribute("color", &colour),
            None => Ok(()),
        }
    }

    fn attributes(
        &mut self,
        element: Node<'_, '_>,
        declared: &[Declaration],
        scope: &Scope,
        is_root: bool,
    ) -> Result<(), Error> {
        for attribute in element.attributes() {
            let value = attribute.value();
            match (attribute.namespace(), attribute.name()) {
                (Some(XLINK), name) => self.attribute(&format!("xlink:{name}"), value)?,
                (Some(XML), name) => self.attribute(&format!("xml:{name}"), value)?,
                (Some(_), _) | (None, "style") => {}
                (None, "color") if is_root => {}
                (
                    None,
                    name @ ("d" | "points" | "href" | "id" | "class" | "values" | "tableValues"),
                ) => self.attribute(name, value)?,
                (None, name) => {
                    scope.resolve(value).map_or(Ok(()), |value| self.attribute(name, &value))?
                }
            }
        }
        let mut style = String::new();
        for Declaration { name, value, .. } in
            declared.iter().filter(|it| !it.name.starts_with('-'))
        {
            let written = scope.resolve(value).map(|value| format!("{name}:{value};"));
            style.extend(written.filter(|declaration| is_readable(declaration)));
            self.check_room(style.len())?;
        }
        if style.is_empty() { Ok(()) } else { self.attribute("style", &style) }
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<(), Error> {
        self.check_room(value.len())?;
        self.out += &format!(" {name}=\"{}\"", escaped(value));
        Ok(())
    }

    /// A rule is repeated for every element that it matches, so a small document can grow large.
    fn check_room(&self, more: usize) -> Result<(), Error> {
        if (self.out.len() + more) as u64 > 2 * MAX_BYTES {
            Err(too_many_elements())
        } else {
            Ok(())
        }
    }
}

/// `resvg` stops at a declaration that it cannot split, and would lose all those after it.
fn is_readable(declaration: &str) -> bool {
    simplecss::DeclarationTokenizer::from(&*format!("{declaration}a:b")).count() == 2
}

pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
