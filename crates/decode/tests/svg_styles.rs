//! SVG as design and diagram tools write it today. Text needs a monospaced font to be installed.

use alight_core::{Image, Region, Size};
use resvg::usvg::fontdb::Database;

use crate::files::zlib;
use crate::loading::*;

fn svg(body: &str) -> Vec<u8> {
    format!("<svg xmlns='http://www.w3.org/2000/svg' width='240' height='60'>{body}</svg>").into()
}

/// The first and last columns, and the first and last rows, that have ink.
fn inked(image: &Image) -> Option<[u32; 4]> {
    let all = (0..image.height()).flat_map(|y| (0..image.width()).map(move |x| (x, y)));
    let points =
        all.filter(|&(x, y)| image.pixel(x, y).unwrap()[3] > 100).map(|(x, y)| [x, x, y, y]);
    points.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1]), a[2].min(b[2]), a[3].max(b[3])])
}

#[test]
fn the_colours_of_current_css_are_read() {
    let values = [
        ("color(display-p3 0.7843 0.3922 0.1961)", [215, 93, 31, 255]),
        ("oklch(62.8% 0.2577 29.23)", RED),
        ("RGB(0 0 255 / 50%)", [0, 0, 255, 128]),
        ("hsl(120deg 100% 50%)", GREEN),
        ("light-dark(rgb(255 0 0), white)", RED),
        ("var(--absent, var(--absent, blue))", BLUE),
        ("color-mix(in srgb, red 25%, blue)", [64, 0, 191, 255]),
    ];
    for (value, colour) in values {
        let ways = [
            format!("<rect width='9' height='9' fill='{value}'/>"),
            format!("<rect width='9' height='9' style='fill:gray;fill:{value}'/>"),
            format!(
                "<style>.a {{ fill: {value} }}</style><rect class='a' width='9' height='9' fill='gray'/>"
            ),
        ];
        ways.iter()
            .for_each(|body| assert_near(&load(&svg(body)).pixel(4, 4).unwrap(), &colour, 2));
    }
}

#[test]
fn variables_follow_the_cascade() {
    let style =
        "<style>/* } */ @import 'a'; :root { --c: red; --loop: var(--loop) } .b { --c: blue }
        @media (prefers-color-scheme: dark) { :root { --c: white } }
        #i { fill: lime !important } rect { fill: var(--c) }</style>";
    let cases = [
        ("<rect/>", RED),
        ("<g class='b'><rect/></g>", BLUE),
        ("<g class='b' style='--c:lime'><rect/></g>", GREEN),
        ("<rect id='i' style='fill:blue'/>", GREEN),
        ("<rect style='fill:var(--loop,blue)'/>", BLUE),
        ("<rect style='font:1px/2 a;margin:;1a:*;fill:blue'/>", BLUE),
        ("<rect style='fill:color(unknown 0 0 0)'/>", RED),
    ];
    for (body, colour) in cases {
        let body = body.replace("<rect", "<rect width='9' height='9'");
        assert_eq!(load(&svg(&format!("{style}{body}"))).pixel(4, 4), Some(colour), "{body}");
    }
    assert_survives_damage(&svg(&format!("{style}<rect fill='rgb(1 2 3)'/>")));
}

#[test]
fn a_rem_is_the_roots_font_size() {
    let file = b"<svg xmlns='http://www.w3.org/2000/svg' width='3rem' height='2rem'><rect font-size='5' width='1.5rem' height='1rem'/></svg>";
    let image = load(file);
    assert_eq!((image.size(), inked(&image)), (Size::new(48, 32), Some([0, 23, 0, 15])));
}

#[test]
fn the_request_gives_the_current_colour_unless_the_document_does() {
    let mut options = own_size(&[]);
    options.current_color = Some(GREEN);
    let file = svg(
        "<g fill='currentColor'><rect width='9' height='9'/></g><rect x='9' width='9' height='9' color='blue' fill='currentColor'/>",
    );
    let image = load_with(&file, options);
    assert_eq!([image.pixel(4, 4), image.pixel(12, 4)], [Some(GREEN), Some(BLUE)]);
}

#[test]
fn a_region_is_drawn_sharp_and_the_source_keeps_its_own_size() {
    let file = svg("<rect x='100' y='20' width='1' height='2' fill='red'/>");
    let mut options = sized(50, 50, &[]);
    options.region = Some(Region::new(100, 20, 2, 2));
    let image = load_with(&file, options);
    assert_eq!((image.size(), inked(&image)), (Size::new(50, 50), Some([0, 24, 0, 49])));
    assert_eq!(image.source_info().unwrap().size, Size::new(240, 60));
    assert_probed_from_its_start(&file);
}

fn is_monospaced(style: &str, family: &str) -> bool {
    let end = |letters| {
        let text =
            format!("{style}<text y='30' font-size='20' font-family='{family}'>{letters}</text>");
        inked(&load(&svg(&text))).unwrap()[1]
    };
    end("iiiiiiii").abs_diff(end("MMMMMMMM")) < 7
}

/// Wraps each table of a TrueType font in WOFF's compression.
fn woff(font: &[u8]) -> Vec<u8> {
    let count = usize::from(font[5]);
    let mut directory = Vec::new();
    let mut tables = Vec::new();
    for entry in font[12..].chunks(16).take(count) {
        let [start, length] =
            [8, 12].map(|at| u32::from_be_bytes(entry[at..at + 4].try_into().unwrap()) as usize);
        let table = &font[start..][..length];
        let packed =
            Some(zlib(table)).filter(|packed| packed.len() < length).unwrap_or(table.to_vec());
        let place = [44 + 20 * count + tables.len(), packed.len(), length]
            .map(|n| (n as u32).to_be_bytes());
        directory.extend([&entry[..4], place.as_flattened(), &entry[4..8]].concat());
        tables.extend(packed);
        tables.resize(tables.len().next_multiple_of(4), 0);
    }
    let sizes = [44 + directory.len() + tables.len(), count << 16, font.len()]
        .map(|n| (n as u32).to_be_bytes());
    [b"wOFF", &font[..4], sizes.as_flattened(), &[0; 24], &directory, &tables].concat()
}

#[test]
fn monospace_is_monospaced_and_so_is_such_a_font_that_the_file_carries() {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let is_plain =
        |id| fonts.with_face_data(id, |data, _| data.starts_with(&[0, 1, 0, 0])) == Some(true);
    let Some(face) = fonts.faces().find(|face| {
        face.monospaced && face.families[0].0.contains("Sans Mono") && is_plain(face.id)
    }) else {
        return eprintln!("skipped: no monospaced TrueType font is installed");
    };
    assert!(is_monospaced("", "monospace") && !is_monospaced("", "carried"));
    let font = fonts.with_face_data(face.id, |data, _| data.to_vec()).unwrap();
    for file in [woff(&font), font] {
        let encoded = base64::Engine::encode(&base64::prelude::BASE64_STANDARD, file);
        let sources = format!("url(a.woff2), url(data:font/woff;base64,{encoded}) format('woff')");
        assert!(is_monospaced(
            &format!("<style>@font-face {{ font-family: 'carried'; src: {sources} }}</style>"),
            "carried"
        ));
    }
}

#[test]
fn a_label_in_html_is_drawn_in_its_box_unless_it_has_a_fallback() {
    let label = |html: &str| {
        let div = format!(
            "<div xmlns='http://www.w3.org/1999/xhtml' style='text-align:center;color:red'>{html}</div>"
        );
        format!("<foreignObject x='100' y='10' width='80' height='40'>{div}</foreignObject>")
    };
    for html in ["<p>One</p><p>two</p>", "One<br/>two", "Wrapped <b>anyway</b>"] {
        let image = load(&svg(&label(html)));
        let [left, right, top, bottom] = inked(&image).expect("this test needs an installed font");
        assert!(left >= 100 && (left + right).abs_diff(280) < 6, "{html}: {left} to {right}");
        assert!((10..20).contains(&top) && (40..51).contains(&bottom), "{html}: {top} to {bottom}");
        assert!(pixels(&image).iter().all(|pixel| pixel[3] < 100 || pixel[0] > 250));
    }
    let switch = format!("<switch>{}<rect width='9' height='9'/></switch>", label("One"));
    assert_eq!(inked(&load(&svg(&switch))), Some([0, 8, 0, 8]));
}
