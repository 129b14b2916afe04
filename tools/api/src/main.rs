//! Prints the public API in a rustdoc JSON file, one item a line. `.ci/api` keeps the record with it.

/// Auto traits that nobody writes a bound for. `Send` and `Sync` are promises, so they stay.
const LEFT_OUT: [&str; 5] = [
    "::Freeze for",
    "::Unpin for",
    "::UnsafeUnpin for",
    "UnwindSafe for",
    "::StructuralPartialEq for",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let json = std::env::args_os().nth(1).ok_or("usage: alight-api RUSTDOC_JSON")?;
    let api = public_api::Builder::from_rustdoc_json(json).omit_blanket_impls(true).build()?;
    for line in api.items().map(ToString::to_string) {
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
            println!("{line}");
        }
    }
    Ok(())
}
