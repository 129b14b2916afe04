use std::path::Path;

use alight_core::Source;

#[test]
fn a_string_is_always_a_url_and_a_path_always_a_file() {
    assert_eq!(Source::from("/etc/a.png").as_file(), None);
    assert_eq!(Source::from("file:///etc/a.png").as_file(), None);
    assert_eq!(Source::from(Path::new("https://example.org/a.png")).as_url(), None);
    assert_eq!(Source::from(None::<&str>), Source::none());
}

#[test]
fn typed_text_is_read_as_a_url_a_file_url_or_a_path() {
    for (typed, source) in [
        (" HTTPS://example.org/a.png\n", Source::url("HTTPS://example.org/a.png")),
        ("data:image/png;base64,AA", Source::url("data:image/png;base64,AA")),
        ("file:///tmp/my%20%E7%8C%AB.png#top", Source::file("/tmp/my 猫.png")),
        ("file://localhost/tmp/a.png", Source::file("/tmp/a.png")),
        ("C:/pictures/a.png", Source::file("C:/pictures/a.png")),
        ("shot 12:30 #1?.png", Source::file("shot 12:30 #1?.png")),
        ("notes:2.png", Source::file("notes:2.png")),
    ] {
        assert_eq!(Source::parse(typed), source);
    }
}

#[test]
fn content_is_neither_a_url_nor_an_asset_and_prints_without_its_query() {
    let content = Source::content("content://media/1?token=2");
    assert_eq!((content.as_url(), content.as_asset()), (None, None));
    assert_eq!(content.to_string(), "content://media/1");
    assert_eq!(Source::parse("content://media/1").as_content(), None);
}

#[test]
fn models_are_equal_by_type_and_value() {
    assert_eq!(Source::model(1u8), Source::model(1u8));
    assert_ne!(Source::model(1u8), Source::model(2u8));
    assert_ne!(Source::model(1u8), Source::model(1u16));
    assert_eq!(Source::model(7u8).as_model(), Some(&7u8));
}
