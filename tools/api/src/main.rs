//! Prints the public API in a rustdoc JSON file, one item a line. `.ci/api` keeps the record with it.

use regex_lite::Regex;
use serde_json::Value;

/// Auto traits that nobody writes a bound for. `Send`, `Sync` and `Unpin` are promises, so they stay.
const LEFT_OUT: [&str; 4] =
    ["::Freeze for", "::UnsafeUnpin for", "UnwindSafe for", "::StructuralPartialEq for"];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args_os().nth(1).ok_or("usage: alight-api RUSTDOC_JSON")?;
    let crate_data: Value = serde_json::from_slice(&std::fs::read(&json)?)?;
    // Moving a type to another private module changes nothing for users.
    let modules =
        Regex::new(r"\b(alight\w*(?:::testing|::webview|::winit_030)?)(?:::[a-z]\w*)*(::[A-Z])")?;
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    for item in api.items() {
        let line = item.to_string();
        let is_derived_method = [
            "::clone(&self)",
            "::fmt(&self",
            "::eq(&self",
            "::hash<",
            "::cmp(&self",
            "::partial_cmp(&self",
        ]
        .iter()
        .any(|method| line.contains(method));
        if !is_derived_method && !LEFT_OUT.iter().any(|name| line.contains(name)) {
            let function = &crate_data["index"][item.id().0.to_string()]["inner"]["function"];
            let mark = if function["has_body"] == false { " // required" } else { "" };
            println!("{}{mark}", modules.replace_all(&line, "$1$2"));
        }
    }
    Ok(())
}
