use std::io::Read;

use alight_core::{Body, ErrorKind, FetchRequest, Limits};
use alight_test_server::Server;
use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};

use super::client::{clients, noise};

fn all(mut encoder: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    all(GzEncoder::new(bytes, Compression::fast()))
}

fn zlib(bytes: &[u8]) -> Vec<u8> {
    all(ZlibEncoder::new(bytes, Compression::fast()))
}

fn serve(coding: &'static str, bytes: Vec<u8>) -> Server {
    Server::start(move |x| x.serve("\"1\"", &[("Content-Encoding", coding)], &bytes))
}

#[test]
fn compression_is_undone_though_not_asked_for_and_is_never_resumed() {
    let plain = [noise(1, 100_000), vec![7; 300_000]].concat();
    for (coding, bytes) in [
        ("gzip", gzip(&plain)),
        ("X-GZIP", [gzip(&plain), b"\r\n".to_vec()].concat()),
        ("gzip", plain.clone()),
        ("deflate", zlib(&plain)),
        ("deflate", all(DeflateEncoder::new(&plain[..], Compression::fast()))),
        ("deflate, gzip", gzip(&zlib(&plain))),
    ] {
        let server = serve(coding, bytes);
        for client in clients() {
            let body = client.send(FetchRequest::new(server.url("/"))).unwrap();
            assert!(body.bytes() == plain, "{coding}");
            assert_eq!((body.info().length, &body.info().resume_token), (None, &None));
        }
        assert_eq!(server.requests()[0].header("accept-encoding"), Some("identity"));
    }
}

#[test]
fn a_stream_may_arrive_one_byte_at_a_time() {
    const PLAIN: &[u8] = b"GIF89a and so forth";
    for (coding, bytes) in [("gzip", gzip(PLAIN)), ("deflate", zlib(PLAIN)), ("", gzip(PLAIN))] {
        let server = Server::start(move |x| {
            x.head(200, &[("Content-Encoding", coding), ("Transfer-Encoding", "chunked")]);
            for byte in &bytes {
                x.send(&[b"1\r\n", &[*byte][..], b"\r\n"].concat());
            }
            x.send(b"0\r\n\r\n");
        });
        for client in clients() {
            assert_eq!(client.bytes(&server.url("/")), PLAIN);
        }
    }
}

#[test]
fn a_name_that_is_no_compression_is_ignored_and_an_unknown_compression_is_named() {
    for client in clients() {
        assert_eq!(client.bytes(&serve("UTF-8", b"plain".into()).url("/")), b"plain");
        let error = client.error(&serve("zstd", b"????".into()).url("/"));
        assert_eq!(error.message(), "the body is compressed with zstd, which is not supported");
    }
}

#[test]
fn the_limit_is_on_the_decompressed_size() {
    let mut limits = Limits::default();
    limits.body_bytes = 200_000;
    let zeros = vec![0; 2_000_000];
    for server in [serve("gzip", gzip(&zeros)), serve("deflate", zlib(&zeros))] {
        for client in clients() {
            let mut body = Body::new(limits);
            let error = client.run(&FetchRequest::new(server.url("/")), &mut body).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!((1..=200_000).contains(&body.bytes().len()));
        }
    }
}

#[test]
fn a_stream_that_is_cut_or_damaged_is_an_error() {
    let plain = noise(1, 5_000);
    for (coding, mut bytes) in [("gzip", gzip(&plain)), ("deflate", zlib(&plain))] {
        let cut = serve(coding, bytes[..3_000].to_vec());
        bytes[3_000] ^= 1;
        let damaged = serve(coding, bytes);
        for client in clients() {
            assert_eq!(client.error(&cut.url("/")).kind(), ErrorKind::Truncated);
            assert!(client.error(&damaged.url("/")).message().contains("damaged"));
        }
    }
}

/// Brotli's uncompressed blocks, which need no encoder.
#[cfg(feature = "brotli")]
fn brotli(bytes: &[u8]) -> Vec<u8> {
    let block = |(index, block): (usize, &[u8])| {
        // The stream's one bit for its window comes before the first block's header.
        let header = ((block.len() as u32 - 1) << 3 | 1 << 19) << u32::from(index == 0);
        [&header.to_le_bytes()[..3], block].concat()
    };
    bytes.chunks(1 << 16).enumerate().flat_map(block).chain([3]).collect()
}

#[cfg(feature = "brotli")]
#[test]
fn brotli_is_undone_and_its_faults_are_named() {
    let plain = noise(1, 300_000);
    for client in clients() {
        assert!(client.bytes(&serve("br", brotli(&plain)).url("/")) == plain);
        assert!(client.bytes(&serve("gzip, br", brotli(&gzip(&plain))).url("/")) == plain);
        let cut = serve("br", brotli(&plain)[..99_000].to_vec());
        assert_eq!(client.error(&cut.url("/")).kind(), ErrorKind::Truncated);
        assert_eq!(client.error(&serve("br", vec![0x11; 99]).url("/")).kind(), ErrorKind::Corrupt);
    }
}

#[test]
fn gzip_without_its_header_is_undone_only_around_a_picture() {
    let picture = [&b"\x89PNG"[..], &noise(1, 100_000)].concat();
    let foreign = gzip(br#"{"tgs": 1, "layers": []}"#);
    for client in clients() {
        for server in [serve("identity", gzip(&picture)), serve("gzip", gzip(&gzip(&picture)))] {
            let body = client.send(FetchRequest::new(server.url("/"))).unwrap();
            assert!(body.bytes() == picture);
            assert_eq!((body.info().length, &body.info().resume_token), (None, &None));
        }
        for bytes in [&foreign[..], &foreign[..2], &foreign[..12]] {
            assert_eq!(client.bytes(&serve("identity", bytes.to_vec()).url("/")), bytes);
        }
        let cut = serve("identity", gzip(&picture)[..50_000].to_vec());
        assert_eq!(client.error(&cut.url("/")).kind(), ErrorKind::Truncated);
    }
}
