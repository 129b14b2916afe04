//! The table of targets.

use std::fmt;

#[derive(Default)]
pub(crate) struct Verdicts(Vec<String>);

impl Verdicts {
    /// `None` stands for a peer or a kind of picture that this run did not have.
    pub(crate) fn at_most(&mut self, what: &str, figure: impl Into<Option<f64>>, limit: f64) {
        let figure = figure.into();
        self.add(what, figure, &format!("at most {limit}"), figure.map(|figure| figure <= limit));
    }

    pub(crate) fn at_least(&mut self, what: &str, figure: f64, limit: f64) {
        self.add(what, Some(figure), &format!("at least {limit}"), Some(figure >= limit));
    }

    /// A figure with no target.
    pub(crate) fn note(&mut self, what: &str, figure: impl Into<Option<f64>>) {
        self.add(what, figure.into(), "", None);
    }

    fn add(&mut self, what: &str, figure: Option<f64>, target: &str, is_met: Option<bool>) {
        let figure = figure.map_or("not run".into(), |figure| format!("{figure:.2}"));
        let verdict = is_met.map_or("", |is_met| if is_met { "yes" } else { "**no**" });
        self.0.push(format!("| {what} | {figure} | {target} | {verdict} |"));
    }
}

impl fmt::Display for Verdicts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n| Measure | Figure | Target | Met |\n|---|--:|---|---|\n{}", self.0.join("\n"))
    }
}
