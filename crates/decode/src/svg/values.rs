//! Puts the values of current CSS in the words that `resvg` knows.

use std::collections::HashMap;
use std::rc::Rc;

use color::{ColorSpaceTag, DynamicColor, HueDirection, Srgb, parse_color};

use super::css::{Declaration, find_outside, split};

/// What `rem` is when the root sets no font size, as in browsers.
const USUAL_FONT_SIZE: f32 = 16.0;
/// Variables may name each other, in a circle or so as to double at every step. Each function that
/// is read for one value takes one of these.
const MOST_FUNCTIONS: u32 = 64;

/// Longer than a `data:` picture in a style is likely to be.
const LONGEST_VALUE: usize = 1 << 20;

/// What an element's values are read with. Its children start from a copy.
#[derive(Clone)]
pub(super) struct Scope {
    variables: Rc<HashMap<String, String>>,
    root_font_size: f32,
}

impl Default for Scope {
    fn default() -> Self {
        Self { variables: Rc::default(), root_font_size: USUAL_FONT_SIZE }
    }
}

impl Scope {
    /// Takes on the custom properties among `declarations`.
    pub(super) fn define(&mut self, declarations: &[Declaration]) {
        for variable in declarations.iter().filter(|it| it.name.starts_with("--")) {
            Rc::make_mut(&mut self.variables).insert(variable.name.clone(), variable.value.clone());
        }
    }

    pub(super) fn set_root_font_size(&mut self, value: &str) {
        if let Some(pixels) = self.font_size(value, USUAL_FONT_SIZE) {
            self.root_font_size = pixels;
        }
    }

    /// In pixels, for an element whose parent has `inherited`.
    pub(super) fn font_size(&self, value: &str, inherited: f32) -> Option<f32> {
        let value = self.resolve(value)?;
        let units = [
            ("px", 1.0),
            ("pt", 4.0 / 3.0),
            ("em", inherited),
            ("%", inherited / 100.0),
            ("", 1.0),
        ];
        let read = |(unit, pixels)| Some(value.strip_suffix(unit)?.parse::<f32>().ok()? * pixels);
        units.into_iter().find_map(read).filter(|pixels| pixels.is_finite() && *pixels > 0.0)
    }

    /// `None` if the value is invalid, so that an earlier or an inherited one counts.
    pub(super) fn resolve(&self, value: &str) -> Option<String> {
        self.substitute(value, &mut { MOST_FUNCTIONS })
    }

    fn substitute(&self, mut text: &str, budget: &mut u32) -> Option<String> {
        let in_word = |character: char| character.is_alphanumeric() || "-+._#".contains(character);
        let mut out = String::new();
        while let Some(first) = text.chars().next() {
            let length = match first {
                '"' | '\'' => text[1..].find(first).map_or(text.len(), |end| end + 2),
                _ if in_word(first) => text.find(|next| !in_word(next)).unwrap_or(text.len()),
                _ => first.len_utf8(),
            };
            let (word, rest) = text.split_at(length);
            text = rest;
            let name = word.to_ascii_lowercase();
            if let Some(inside) = rest.strip_prefix('(').filter(|_| is_rewritten(&name)) {
                *budget = budget.checked_sub(1)?;
                let end = find_outside(inside, ')')?;
                out += &self.call(&name, &inside[..end], budget)?;
                text = &inside[end + 1..];
            } else if let Some(rems) = name.strip_suffix("rem").and_then(|n| n.parse::<f32>().ok())
            {
                out += &format!("{}px", rems * self.root_font_size);
            } else {
                out += word;
            }
            if out.len() > LONGEST_VALUE {
                return None;
            }
        }
        Some(out)
    }

    fn call(&self, name: &str, arguments: &str, budget: &mut u32) -> Option<String> {
        let first = split(arguments, ',').next()?;
        let colour = match name {
            "url" => return Some(format!("url({arguments})")),
            "light-dark" => return self.substitute(first.trim(), budget),
            "var" => {
                let defined = self.variables.get(first.trim());
                let value = defined.and_then(|value| self.substitute(value, budget));
                return value
                    .or_else(|| self.substitute(arguments.get(first.len() + 1..)?.trim(), budget));
            }
            "color-mix" => mix(&self.substitute(arguments, budget)?)?,
            _ => parse_color(&format!("{name}({})", self.substitute(arguments, budget)?)).ok()?,
        };
        Some(hexadecimal(colour.to_alpha_color::<Srgb>().to_rgba8().to_u8_array()))
    }
}

fn is_rewritten(function: &str) -> bool {
    matches!(
        function,
        "url"
            | "var"
            | "light-dark"
            | "color-mix"
            | "color"
            | "rgb"
            | "rgba"
            | "hsl"
            | "hsla"
            | "hwb"
            | "lab"
            | "lch"
            | "oklab"
            | "oklch"
    )
}

pub(super) fn hexadecimal(rgba: [u8; 4]) -> String {
    format!("#{:08x}", u32::from_be_bytes(rgba))
}

/// The arguments of `color-mix()`, such as `in oklab, red 30%, blue`.
fn mix(arguments: &str) -> Option<DynamicColor> {
    let mut arguments = split(arguments, ',');
    let space: ColorSpaceTag = arguments.next()?.split_whitespace().nth(1)?.parse().ok()?;
    let mut ingredient = || {
        let (shares, colour): (Vec<_>, Vec<_>) =
            arguments.next()?.split_whitespace().partition(|word| word.ends_with('%'));
        let share =
            shares.first().and_then(|share| share.trim_end_matches('%').parse::<f32>().ok());
        Some((parse_color(colour.first()?).ok()?, share))
    };
    let (first, first_share) = ingredient()?;
    let (second, second_share) = ingredient()?;
    let first_share = first_share.unwrap_or(100.0 - second_share.unwrap_or(50.0));
    let total = first_share + second_share.unwrap_or(100.0 - first_share);
    let mixed =
        first.interpolate(second, space, HueDirection::Shorter).eval(1.0 - first_share / total);
    (total > 0.0).then(|| mixed.multiply_alpha(total.min(100.0) / 100.0))
}
