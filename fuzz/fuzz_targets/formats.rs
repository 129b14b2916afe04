//! Any bytes give an error or whole frames, in every format.

#![no_main]

use std::sync::Once;

use alight_core::{DecodeOptions, DecodeRequest, Decoded, Excerpt, Limits, Region, Size};

const MOST_FRAMES: usize = 3;

fn request(file: &[u8]) -> DecodeRequest {
    let mut limits = Limits::default();
    limits.pixels = 1 << 16;
    limits.decode_bytes = 32 << 20;
    let mut options = DecodeOptions::default();
    options.size = (file.len() % 2 == 1).then_some(Size::new(5, 5));
    options.region = file.len().is_multiple_of(3).then_some(Region::new(3, 9, 20, 7));
    options.allow_incomplete = file.len().is_multiple_of(5);
    DecodeRequest::new(file.to_vec(), options).with_limits(limits).with_all_received(true)
}

fn check(decoded: &Decoded) {
    assert_eq!(
        decoded.pixels.len(),
        decoded.size.area() as usize * decoded.layout.bytes_per_pixel()
    );
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    // The fuzzer's own hook aborts even on a codec's panic that the decoder catches. One that gets
    // out of the decoder still ends the run.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| drop(std::panic::take_hook()));

    let decoders = alight_decode::decoders();
    let Some(decoder) = decoders.iter().find(|decoder| decoder.handles(file)) else { return };
    decoder.probe(&file[..file.len() / 2]);
    let first = request(file);
    decoder.prefix_suffices(file, first.options());
    decoder.needs(&Excerpt::new(file.len() as u64, file.to_vec()), first.options());
    // Decoding a video would only test ffmpeg.
    if decoder.opens_file() {
        return;
    }
    let Ok(decoded) = decoder.decode(&first) else { return };
    check(&decoded);
    let Some(Ok(mut reader)) = decoded.frames.map(|frames| frames.open(&first)) else { return };
    for _ in 0..MOST_FRAMES {
        let Ok(Some(frame)) = reader.next_frame(&request(file)) else { return };
        check(&frame.picture);
    }
});
