//! Which declarations apply to an element, and in what order.

use resvg::usvg::roxmltree::Node;
use simplecss::{AttributeOperator, PseudoClass, Selector};

use super::css::{Declaration, StyleSheet, declarations, split};

/// `simplecss` does not know `:root`, so it becomes a test, of the same weight, for this attribute.
const ROOT_MARK: &str = "alight-root";

/// A style sheet's selectors, one by one, as `simplecss` can read them.
pub(super) fn selectors(sheet: &StyleSheet) -> Vec<(String, &[Declaration])> {
    let root = format!("[{ROOT_MARK}]");
    let mut all = Vec::new();
    for (list, declarations) in &sheet.rules {
        all.extend(
            split(list, ',').map(|one| (one.trim().replace(":root", &root), &declarations[..])),
        );
    }
    all
}

/// The rules of a document, from the weakest to the strongest.
pub(super) struct Cascade<'a>(Vec<(Selector<'a>, &'a [Declaration])>);

impl<'a> Cascade<'a> {
    pub(super) fn new(selectors: &'a [(String, &'a [Declaration])]) -> Self {
        let parsed =
            selectors.iter().filter_map(|(text, set)| Some((Selector::parse(text)?, *set)));
        let mut rules: Vec<_> = parsed.collect();
        rules.sort_by_key(|(selector, _)| selector.specificity());
        Self(rules)
    }

    /// What the rules and its `style` attribute set for `element`. The last for a name wins.
    pub(super) fn declared(&self, element: Node<'_, '_>) -> Vec<Declaration> {
        let matching = self.0.iter().filter(|(selector, _)| selector.matches(&Element(element)));
        let mut all: Vec<_> = matching.flat_map(|(_, set)| set.iter().cloned()).collect();
        all.extend(declarations(element.attribute("style").unwrap_or_default()));
        all.sort_by_key(|declaration| declaration.is_important);
        all
    }
}

/// An element, as selectors ask about it.
struct Element<'a, 'i>(Node<'a, 'i>);

impl simplecss::Element for Element<'_, '_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        match name {
            ROOT_MARK => self.0.parent_element().is_none(),
            _ => self.0.attribute(name).is_some_and(|value| operator.matches(value)),
        }
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.0.prev_sibling_element().is_none()
    }
}
