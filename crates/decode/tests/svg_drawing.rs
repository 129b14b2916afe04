//! SVG: its size, its encodings, and what it may not reach.

use std::io::Write;

use alight_core::{ErrorKind, Size, Transform};

use crate::files::rgba_png;
use crate::loading::*;

const HALVES: &str =
    "<rect width='2' height='2' fill='red'/><rect x='2' width='2' height='2' fill='blue'/>";

fn svg(body: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 4 2'>{body}</svg>")
}

fn gzip(data: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

fn showing(href: &str) -> String {
    svg(&format!("<image width='4' height='2' href='{href}'/>"))
}

fn data_url(mime: &str, bytes: &[u8]) -> String {
    bytes.iter().fold(format!("data:{mime},"), |url, byte| format!("{url}%{byte:02x}"))
}

#[test]
fn it_is_drawn_sharp_at_the_wanted_size() {
    let file = svg(HALVES).into_bytes();
    let image = load_with(&file, sized(200, 200, &[]));
    assert_eq!(image.pixels(), samples((200, 100), |x, _| if x < 100 { RED } else { BLUE }));
    assert_eq!(load(&file).size(), Size::new(4, 2));
    assert_eq!(
        load_with(&file, sized(200, 200, &[Transform::CenterInside])).size(),
        Size::new(4, 2)
    );
}

#[test]
fn a_size_in_fractions_of_a_pixel_keeps_its_shape() {
    let file = svg("").replace("4 2", "1.5 0.4");
    assert_eq!(load_with(file.as_bytes(), sized(150, 150, &[])).size(), Size::new(150, 40));
}

#[test]
fn a_crop_draws_only_what_it_keeps() {
    let wide = svg("<rect width='50000' height='1' fill='red'/>").replace("4 2", "100000 1");
    let image = load_with(wide.as_bytes(), sized(60, 60, &[Transform::CenterCrop]));
    assert_eq!(image.size(), Size::new(60, 60));
    assert_eq!([image.pixel(27, 30), image.pixel(33, 30)], [Some(RED), Some(CLEAR)]);
}

#[test]
fn every_usual_encoding_loads() {
    let text = svg(&format!(
        "<style>.é {{ opacity: 0 }}</style>{HALVES}<rect class='è' width='1' height='1'/>"
    ));
    let marked = format!("\u{feff}<?xml version='1.0'?>\n<!-- <html> -->{text}");
    let declared = format!("\n<?xml version='1.0' encoding='ISO-8859-1'?>{text}");
    let files = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        declared.chars().map(|letter| letter as u8).collect(),
        gzip(marked.as_bytes()),
    ];
    for file in files {
        // Misread, the two class names would be the same and hide the black pixel.
        assert_eq!(pixels(&load(&file))[..4], [[0, 0, 0, 255], RED, BLUE, BLUE]);
    }
}

#[test]
fn an_embedded_picture_shows_and_a_named_file_does_not() {
    let picture = rgba_png((4, 2), |_, _| GREEN);
    assert_eq!(pixels(&load(showing(&data_url("image/png", &picture)).as_bytes())), [GREEN; 8]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("private.png");
    std::fs::write(&path, picture).unwrap();
    let direct = showing(path.to_str().unwrap());
    let nested = showing(&data_url("image/svg+xml", direct.as_bytes()));
    for document in [direct, nested, showing(&format!("file://{}", path.display()))] {
        assert_eq!(pixels(&load(document.as_bytes())), [CLEAR; 8]);
    }
}

#[test]
fn text_is_drawn_with_whatever_font_is_installed() {
    let file = svg("<text y='2' font-size='2' font-family='No Such Font'>Hi</text>");
    let image = load_with(file.as_bytes(), sized(80, 40, &[]));
    let mut fonts = resvg::usvg::fontdb::Database::new();
    fonts.load_system_fonts();
    assert_eq!(pixels(&image).iter().any(|pixel| pixel[3] > 200), !fonts.is_empty());
}

#[test]
fn what_would_cost_too_much_is_refused() {
    let padded = gzip(svg(&" ".repeat(100_000)).as_bytes());
    let inflated = load_within(&padded, own_size(&[]), |limits| limits.body_bytes = 50_000);
    let large = showing(&data_url("image/png", &rgba_png((20, 20), waves)));
    let embedded = load_within(large.as_bytes(), own_size(&[]), |limits| limits.pixels = 100);
    let huge = try_load(svg("").replace("4 2", "90000 90000").as_bytes());
    let deep = try_load(svg(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))).as_bytes());
    for result in [inflated, embedded, huge, deep] {
        assert_fails(result, ErrorKind::Limit, "limit");
    }
}

#[test]
fn a_small_document_that_would_draw_for_hours_or_exhaust_memory_is_refused() {
    let ten_uses = |level: u32| {
        format!("<g id='g{}'>{}</g>", level + 1, format!("<use href='#g{level}'/>").repeat(10))
    };
    let layers: String = (0..4).map(ten_uses).collect();
    let bodies = [
        format!("<g id='g0' opacity='0.5'>{HALVES}</g>{layers}"),
        format!(
            "<filter id='f'>{}</filter><g filter='url(#f)'>{HALVES}</g>",
            "<feTurbulence numOctaves='20'/>".repeat(200)
        ),
        format!(
            "<pattern id='p' patternUnits='userSpaceOnUse' width='900' height='900'>{HALVES}</pattern><rect width='4' height='2' fill='url(#p)'/>"
        ),
    ];
    for body in bodies {
        assert_fails(
            run(&request(svg(&body).as_bytes(), sized(2000, 1000, &[]))),
            ErrorKind::Limit,
            "limit",
        );
    }
}

#[test]
fn a_chart_that_clips_each_of_its_many_points_is_drawn() {
    let point = "<rect width='0.002' height='0.002' fill='red' clip-path='url(#axes)'/>";
    let body = format!("<clipPath id='axes'>{HALVES}</clipPath>{}", point.repeat(4000));
    assert_eq!(load_with(svg(&body).as_bytes(), sized(4000, 2000, &[])).pixel(0, 0), Some(RED));
}

#[test]
fn ordinary_shadows_patterns_and_many_lines_are_drawn() {
    let body = format!(
        "<filter id='f'><feDropShadow dx='0' dy='0' stdDeviation='0.1'/></filter>\
         <pattern id='p' patternUnits='userSpaceOnUse' width='4' height='2'>{HALVES}</pattern>\
         <rect width='4' height='2' fill='url(#p)' filter='url(#f)'/>{}",
        "<path d='M0 0L4 2' stroke='lime' stroke-width='0.01' fill='none'/>".repeat(500)
    );
    let image = load_with(svg(&body).as_bytes(), sized(80, 40, &[]));
    assert_eq!([image.pixel(5, 30), image.pixel(75, 9)], [Some(RED), Some(BLUE)]);
}

#[test]
fn the_deepest_document_allowed_fits_a_threads_stack() {
    let groups = "<g opacity='0.999'>".repeat(120) + HALVES + &"</g>".repeat(120);
    assert_eq!(load(svg(&groups).as_bytes()).size(), Size::new(4, 2));
}

#[test]
fn a_cut_or_malformed_document_is_refused() {
    let file = svg(HALVES).into_bytes();
    for length in 5..file.len() {
        assert_fails(try_load(&file[..length]), ErrorKind::Truncated, "truncated");
    }
    assert_fails(try_load(&gzip(&file)[..60]), ErrorKind::Truncated, "truncated");
    assert_fails(try_load(svg("<g>").as_bytes()), ErrorKind::Corrupt, "SVG");
    assert_fails(try_load(&gzip(b"an archive")), ErrorKind::NotAPicture, "gzip");
}
