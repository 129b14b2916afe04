//! Tries the loader on Android's C library. `run.py` calls this through `linker.c`, under qemu.
//!
//! There is no Java there, so HTTPS goes through ureq and rustls, as in an app that asks for them.

use std::ffi::{CStr, c_char, c_int};
use std::sync::Arc;

use alight::{
    Alight, Body, Error, FetchRequest, Fetched, Fetcher, HttpOptions, Source, async_trait,
};
#[cfg(feature = "own-unwinder")]
use unwinding as _;

/// Panics on one of the loader's threads, which only a working unwinder survives.
struct Panicking;

#[async_trait]
impl Fetcher for Panicking {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("panic")
    }

    async fn fetch(&self, _: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        panic!("on purpose")
    }
}

/// Loads each URL, and prints a line about it.
fn load_all(root: &str, cache: &str, urls: &[&str]) -> Result<(), Box<dyn std::error::Error>> {
    let mut http = HttpOptions::default();
    http.root_certificates.push(std::fs::read(root)?);
    let builder = Alight::builder().http_options(http).disk_cache_dir(cache);
    let alight = builder.register(|all| _ = all.prepend_fetcher(Arc::new(Panicking))).build()?;
    for url in urls {
        match alight.application().load(*url).size(16, 16).wait() {
            Ok(image) => println!("{} {} {:?}", image.origin(), image.size(), image.pixel(8, 4)),
            Err(error) => println!("{:?}", error.kind()),
        }
    }
    Ok(alight.flush().wait()?)
}

/// Takes a root certificate's file, a cache folder, and URLs.
///
/// # Safety
/// `arguments` points to `count` C strings.
#[unsafe(no_mangle)]
unsafe extern "C" fn trial_main(count: c_int, arguments: *const *const c_char) -> c_int {
    // SAFETY: the caller passes the process's own arguments.
    let word = |index: usize| unsafe { CStr::from_ptr(*arguments.add(index)) }.to_str();
    let words: Vec<&str> = (0..count as usize).flat_map(word).collect();
    let [root, cache, urls @ ..] = &words[..] else { return 2 };
    load_all(root, cache, urls).inspect_err(|error| eprintln!("{error}")).is_err().into()
}
