//! Bytes that no decoder wants are named for what they are.

use alight_core::{Decoder, ErrorKind};
use alight_decode::UnknownFormat;

use crate::loading::*;

#[test]
fn what_a_server_sends_in_place_of_a_picture_is_named() {
    let utf16: Vec<u8> = "\u{feff}<HTML>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let bodies: [(&[u8], &str); 12] = [
        (b"", "empty"),
        (b"<!DOCTYPE html><svg></svg>", "HTML"),
        (b"\xef\xbb\xbf \r\n<html lang=en>", "HTML"),
        (b"<!-- <svg> -->\n<!-- cached --><head>", "HTML"),
        (b"<?xml version='1.0'?><html xmlns='x'>", "HTML"),
        (b"<h1>Forbidden</h1>", "HTML"),
        (&utf16, "HTML"),
        (b" {\"error\": \"expired\"}", "JSON"),
        (b"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>", "XML"),
        (b"BMW dealers only, please sign in", "text"),
        (b"The wide gate is shut", "text"),
        (&[3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9], "no known picture format"),
    ];
    for (body, name) in bodies {
        assert_fails(try_load(body), ErrorKind::NotAPicture, name);
    }
}

#[test]
fn a_signature_cut_short_is_truncated() {
    for start in [&b"\xff\xd8"[..], b"\x89PN", b"GIF8", b"RIFF\x10\0\0\0WE"] {
        assert_fails(try_load(start), ErrorKind::Truncated, "truncated");
    }
}

#[test]
fn a_format_that_is_not_built_in_is_named() {
    let files: [(&[u8], &str); 3] = [
        (b"\0\0\0\x0cjP  \r\n\x87\n", "JPEG 2000"),
        (b"8BPS\0\x01", "Photoshop"),
        (b"II*\0\x10\0\0\0CR\x02\0", "CR2"),
    ];
    for (file, name) in files {
        assert_fails(try_load(file), ErrorKind::Unsupported, name);
    }
}

#[test]
fn a_format_without_its_decoder_names_the_feature() {
    let files: [(&[u8], &str); 15] = [
        (b"\0\0\0\x14ftypavif\0\0\0\0mif1", "`avif`"),
        (b"\0\0\0\x14ftypmif1\0\0\0\0avif", "`avif`"),
        (b"\0\0\0\x14ftypheic\0\0\0\0mif1avif", "`heic`"),
        (b"\xff\x0a\x7f\0", "`jxl`"),
        (b"\0\0\0\x0cJXL \r\n\x87\n", "`jxl`"),
        (b"II*\0\x08\0\0\0", "`tiff`"),
        (b"MM\0*\0\0\0\x08", "`tiff`"),
        (b"\xff\xd8\xff\xe0", "`jpeg`"),
        (b"\x89PNG\r\n\x1a\n", "`png`"),
        (b"GIF89a", "`gif`"),
        (b"RIFF\0\0\0\0WEBP", "`webp`"),
        (b"BM\0\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0", "`bmp`"),
        (b"\0\0\x01\0\x01\0", "`ico`"),
        (b"<!DOCTYPE svg [<!ENTITY a 'b'>]>\n<svg:svg>", "`svg`"),
        (b"\0\0\0\x10ftypisom\0\0\0\0", "`video`"),
    ];
    for (file, feature) in files {
        let error = UnknownFormat::default().decode(&request(file, own_size(&[]))).unwrap_err();
        assert_fails(Err(error), ErrorKind::Unsupported, feature);
    }
}
