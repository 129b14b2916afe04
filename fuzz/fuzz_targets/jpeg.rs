//! Any bytes give an error or a whole picture, and a prefix that suffices gives the same picture.

#![no_main]

use alight_core::{DecodeOptions, DecodeRequest, Limits, Size};

/// For a picture of 32 pixels a side, these reach every scale.
const SIDES: [Option<u32>; 6] = [Some(1), Some(2), Some(6), Some(10), Some(16), None];

fn request(bytes: &[u8], options: &DecodeOptions) -> DecodeRequest {
    let mut limits = Limits::default();
    limits.pixels = 1 << 18;
    DecodeRequest::new(bytes.to_vec(), options.clone()).with_limits(limits)
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    // JPEG's is the first.
    let decoder = alight_decode::decoders().remove(0);
    let mut options = DecodeOptions::default();
    options.size = SIDES[file.len() % SIDES.len()].map(|side| Size::new(side, side));
    let prefix = &file[..file.len() * 3 / 4];
    let early = request(prefix, &options).with_prefix(true);
    decoder.preview(&early);
    let suffices = decoder.prefix_suffices(prefix, &options);

    let Ok(whole) = decoder.decode(&request(file, &options)) else { return };
    assert_eq!(whole.pixels.len(), whole.size.area() as usize * whole.layout.bytes_per_pixel());
    if suffices {
        let from_prefix = decoder.decode(&early).expect("the prefix suffices");
        assert!(*from_prefix.pixels == *whole.pixels);
    }
});
