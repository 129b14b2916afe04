use std::io::Read;
use std::sync::Arc;

use alight::{DecodeRequest, Decoded, Decoder, Error, ErrorKind, Layout, Limits, Size};
use alight_test_server::{Exchange, Server};
use image::ImageFormat;

use crate::loopback::{apps, encoded, load, number, png, small};

const PAGE: &[u8] = b"<!DOCTYPE html><html><body>Sign in to this network</body></html>";

fn half(format: ImageFormat) -> Vec<u8> {
    let whole = encoded(1, format);
    whole[..whole.len() / 2].to_vec()
}

fn without_length(x: &mut Exchange, bytes: &[u8]) {
    x.head(200, &[]);
    x.send(bytes);
}

#[test]
fn a_body_that_is_no_whole_picture_is_named_and_never_cached() {
    type Route = fn(&mut Exchange);
    let cases: [(Route, _, _); 7] = [
        (|x| x.ok(b""), "empty", false),
        (|x| x.ok(PAGE), "html", false),
        (|x| x.reply(503, &[], &png(1)), "503", true),
        (|x| x.head(200, &[("Content-Length", "9")]), "truncated", true),
        // The file itself is cut, so asking again would not help.
        (|x| x.ok(&half(ImageFormat::Jpeg)), "truncated", false),
        // Only the pixel data shows that the connection broke.
        (|x| without_length(x, &half(ImageFormat::Jpeg)), "truncated", true),
        (|x| without_length(x, &half(ImageFormat::Png)), "truncated", true),
    ];
    for (route, word, is_temporary) in cases {
        for app in apps() {
            let (alight, server) = (app.start(), Server::start(route));
            let request = alight.application().load(server.url("/"));
            for error in
                [small(request.clone()).wait().unwrap_err(), request.download().wait().unwrap_err()]
            {
                assert!(error.message().to_lowercase().contains(word), "{error}");
                assert_eq!(error.is_temporary(), is_temporary, "{error}");
            }
            alight.flush().wait().unwrap();
            assert!(app.files().is_empty());
            server.set_route(|x| x.ok(&png(2)));
            assert_eq!(number(load(&alight, &server.url("/"))), 2);
        }
    }
}

#[test]
fn a_login_page_does_not_replace_the_cached_picture() {
    for app in apps() {
        let server = Server::start(|x| x.reply(200, &[("Cache-Control", "no-cache")], &png(1)));
        let url = server.url("/");
        app.once(&url, small).unwrap();
        server.set_route(|x| x.ok(PAGE));
        assert_eq!(app.once(&url, small).unwrap_err().kind(), ErrorKind::NotAPicture);
        drop(server);
        assert_eq!(number(app.once(&url, small)), 1);
    }
}

#[test]
fn the_limit_is_on_the_decompressed_body_declared_or_not() {
    let mut limits = Limits::default();
    limits.body_bytes = 100_000;
    let server = Server::start(|x| {
        let mut bytes = png(1);
        bytes.resize(200_000, 0);
        let mut packed = Vec::new();
        flate2::read::GzEncoder::new(&bytes[..], Default::default())
            .read_to_end(&mut packed)
            .unwrap();
        match &*x.path {
            "/declared" => x.ok(&bytes),
            "/undeclared" => without_length(x, &bytes),
            _ => x.reply(200, &[("Content-Encoding", "gzip")], &packed),
        }
    });
    for app in apps() {
        let alight = app.builder().limits(limits).build().unwrap();
        for path in ["/declared", "/undeclared", "/packed"] {
            assert_eq!(load(&alight, &server.url(path)).unwrap_err().kind(), ErrorKind::Limit);
        }
        assert_eq!(number(load(&app.start(), &server.url("/packed"))), 1);
    }
}

/// Reads an archive as one grey pixel, whose value is the file's length in MiB.
struct ArchiveDecoder;

impl Decoder for ArchiveDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK")
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        Ok(Decoded::new(Size::new(1, 1), Layout::Rgb, vec![(request.bytes().len() >> 20) as u8; 3]))
    }
}

#[test]
fn a_large_file_that_no_decoder_reads_is_refused_from_its_start() {
    let mut archive = b"PK\x03\x04".to_vec();
    archive.resize(9 << 20, 0x80);
    let server = Server::start(move |x| x.serve("\"1\"", &[], &archive));
    for app in apps() {
        let alight = app.start();
        assert_eq!(load(&alight, &server.url("/")).unwrap_err().kind(), ErrorKind::NotAPicture);
        assert!(alight.statistics().bytes_fetched < 3 << 20);

        let builder = app
            .builder()
            .register(|registry| _ = registry.append_decoder(Arc::new(ArchiveDecoder)));
        let alight = builder.build().unwrap();
        let image = alight.application().load(server.url("/")).wait().unwrap();
        assert_eq!(image.pixel(0, 0), Some([9, 9, 9, 255]));
    }
}
