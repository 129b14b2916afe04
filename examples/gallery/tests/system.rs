//! The system's own programs, and a picture to show.

use std::process::Command;

/// Runs a command whose words hold no spaces, and gives its output.
#[track_caller]
pub(crate) fn run(line: &str) -> String {
    let mut words = line.split(' ');
    let output = Command::new(words.next().unwrap()).args(words).output().expect(line);
    assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().into()
}

/// A red picture of 30 KB.
pub(crate) fn red_jpeg() -> Vec<u8> {
    let mut file = Vec::new();
    let picture = image::RgbImage::from_pixel(64, 64, [255, 0, 0].into());
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut file);
    image::ImageEncoder::set_exif_metadata(&mut encoder, vec![0; 30_000]).unwrap();
    encoder.encode_image(&picture).unwrap();
    file
}
