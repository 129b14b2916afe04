//! The native library of a minimal Android app: alight, and one fetcher of the app's own.
#![allow(unsafe_code, reason = "Java enters through an exported symbol")]

use std::ffi::c_void;
use std::sync::Arc;

use alight::{
    Body, Builder, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Source, async_trait,
};

/// # Safety
/// Only Java calls this, with its virtual machine.
#[unsafe(no_mangle)]
unsafe extern "system" fn JNI_OnLoad(vm: *mut c_void, _: *mut c_void) -> i32 {
    // SAFETY: Java passes its virtual machine.
    unsafe { alight::android::on_load(vm, configure) }
}

fn configure(builder: Builder) -> Builder {
    builder.register(|registry| _ = registry.append_fetcher(Arc::new(Swatches)))
}

/// Serves `swatch:ff8800`, a picture of one colour, so that the app shows something offline.
struct Swatches;

#[async_trait]
impl Fetcher for Swatches {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("swatch")
    }

    fn is_local(&self, _: &Source) -> bool {
        true
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let digits = request.source().as_url().and_then(|url| url.split_once(':'));
        let colour = digits.and_then(|(_, digits)| u32::from_str_radix(digits, 16).ok());
        let colour = colour.ok_or_else(|| Error::new(ErrorKind::InvalidInput, "not a colour"))?;
        // A GIF of one pixel: the screen, a palette of two colours, and one frame.
        body.append(b"GIF89a\x01\0\x01\0\x80\0\0")?;
        body.append(&colour.to_be_bytes()[1..].repeat(2))?;
        body.append(b",\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;")?;
        Ok(Fetched::Complete)
    }
}
