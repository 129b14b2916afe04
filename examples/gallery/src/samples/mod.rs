//! A server on loopback that paints a picture for every number.

mod landscape;

use alight_test_server::Server;
use image::codecs::jpeg::JpegEncoder;

pub(crate) fn serve() -> Server {
    Server::start(|exchange| {
        let number = exchange.path.trim_start_matches('/').parse();
        let mut file = Vec::new();
        let mut encoder = JpegEncoder::new_with_quality(&mut file, 90);
        match number.map(|number| encoder.encode_image(&landscape::paint(number))) {
            Ok(Ok(())) => exchange.reply(200, &[("Content-Type", "image/jpeg")], &file),
            _ => exchange.reply(404, &[], b""),
        }
    })
}
