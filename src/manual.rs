//! Compiles the Rust in the manual. The desktop page is compiled by the gallery, which has its crates.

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
}
