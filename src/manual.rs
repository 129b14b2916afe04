//! Compiles the Rust in the manual. The pages on toolkits are compiled by the examples that have their crates.

macro_rules! pages {
    ($($(#[$condition:meta])? $name:ident: $path:literal,)+) => {$(
        $(#[$condition])?
        #[doc = include_str!($path)]
        mod $name {}
    )+};
}

pages! {
    readme: "../README.md",
    #[cfg(feature = "android")]
    android: "../docs/android.md",
    caching: "../docs/caching.md",
    extending: "../docs/extending.md",
    formats: "../docs/formats.md",
    lifecycle: "../docs/lifecycle.md",
    networking: "../docs/networking.md",
    recipes: "../docs/recipes.md",
    #[cfg(feature = "webview-http-1")]
    web_views: "../docs/web-views.md",
}
