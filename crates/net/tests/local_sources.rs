use std::fs::{self, File};

use alight_core::{Body, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Limits, Source};
use alight_net::{AssetFetcher, BytesFetcher, DataUrlFetcher, FileFetcher};
use futures_executor::block_on;

fn fetch(fetcher: &impl Fetcher, source: impl Into<Source>) -> Result<Body, Error> {
    let (request, mut body) = (FetchRequest::new(source), Body::default());
    assert!(fetcher.handles(request.source()) && fetcher.is_local(request.source()));
    block_on(fetcher.fetch(&request, &mut body)).map(|_| body)
}

fn has_changed(fetcher: &impl Fetcher, source: impl Into<Source>, cached: &Body) -> bool {
    let request =
        FetchRequest::new(source).with_validator(cached.info().freshness.validator.clone());
    block_on(fetcher.fetch(&request, &mut Body::default())).unwrap() == Fetched::Complete
}

#[test]
fn a_file_of_any_length_is_read_whole() {
    let dir = tempfile::tempdir().unwrap();
    for length in [0, 1, 4_095, 4_096, 4_097, 300_000] {
        let (path, bytes) =
            (dir.path().join("a"), (0..length).map(|n| (n % 251) as u8).collect::<Vec<_>>());
        fs::write(&path, &bytes).unwrap();
        assert!(fetch(&FileFetcher::default(), &path).unwrap().bytes() == bytes);
    }
}

#[test]
fn a_file_replaced_with_the_same_size_and_time_has_changed() {
    let (dir, fetcher) = (tempfile::tempdir().unwrap(), FileFetcher::default());
    let [path, other] = ["a", "b"].map(|name| {
        fs::write(dir.path().join(name), name).unwrap();
        File::options()
            .write(true)
            .open(dir.path().join(name))
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap();
        dir.path().join(name)
    });
    let cached = fetch(&fetcher, &path).unwrap();
    assert_eq!(cached.info().freshness.lifetime, Some(std::time::Duration::ZERO));
    assert!(!has_changed(&fetcher, &path, &cached));
    fs::rename(other, &path).unwrap();
    assert!(has_changed(&fetcher, &path, &cached));
}

#[test]
fn what_is_missing_or_no_file_is_named() {
    let (dir, fetcher) = (tempfile::tempdir().unwrap(), FileFetcher::default());
    assert_eq!(fetch(&fetcher, dir.path().join("a")).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(
        fetch(&fetcher, dir.path()).unwrap_err().message(),
        "this is a directory, not a file"
    );
    if cfg!(unix) {
        let pipe = dir.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert!(fetch(&fetcher, pipe).unwrap_err().message().contains("pipe"));
    }
}

#[test]
fn a_file_is_found_by_a_long_path_and_by_each_text_that_names_it() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join(vec!["a long name with ü"; 20].join("/"));
    fs::create_dir_all(&folder).unwrap();
    let path = folder.join("a b.png");
    fs::write(&path, "found").unwrap();
    let plain = path.to_str().unwrap();
    // What `canonicalize` gives, which under Wine fails for so long a path.
    let canonical =
        if cfg!(windows) { format!(r"\\?\{}", plain.replace('/', r"\")) } else { plain.into() };
    let escaped = plain.replace('\\', "/").replace(' ', "%20");
    let escaped = escaped.trim_start_matches('/');
    let mut texts = vec![
        plain.into(),
        canonical.clone(),
        format!("file://{plain}"),
        format!("file://{canonical}"),
        format!("file:///{escaped}"),
        format!("file://localhost/{escaped}"),
    ];
    if cfg!(windows) {
        texts.extend([format!("\"{plain}\""), format!("file:///{}", escaped.replace(':', "|"))]);
    }
    for text in texts {
        let body = fetch(&FileFetcher::default(), Source::parse(&text)).expect(&text);
        assert_eq!(body.bytes(), b"found");
    }
}

#[test]
fn a_device_is_refused_without_being_read() {
    for device in if cfg!(windows) { ["NUL", "CON"] } else { ["/dev/null", "/dev/zero"] } {
        let error = fetch(&FileFetcher::default(), Source::file(device)).unwrap_err();
        assert!(matches!(
            error.kind(),
            ErrorKind::InvalidInput | ErrorKind::Io | ErrorKind::NotFound
        ));
    }
}

#[test]
fn a_file_past_the_limit_is_refused() {
    let dir = tempfile::tempdir().unwrap();
    let path = dir.path().join("a");
    File::create(&path).unwrap().set_len(Limits::default().body_bytes + 1).unwrap();
    assert_eq!(fetch(&FileFetcher::default(), path).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn data_urls_are_read_as_a_browser_does() {
    let fetcher = DataUrlFetcher::default();
    for url in [
        "data:image/png;base64,YSBiYw==",
        " DATA:;BASE64,YS\nBi Yw",
        "data:;base64,YSBiYw%3D%3D",
        "data:,a%20bc#part",
    ] {
        assert_eq!(fetch(&fetcher, url).unwrap().bytes(), b"a bc", "{url}");
    }
    for url in ["data:image/png", "data:;base64,!!"] {
        assert_eq!(fetch(&fetcher, url).unwrap_err().kind(), ErrorKind::InvalidInput);
    }
}

#[test]
fn bytes_are_not_copied() {
    static BYTES: [u8; 3] = *b"abc";
    assert!(std::ptr::eq(fetch(&BytesFetcher::default(), &BYTES).unwrap().bytes(), &BYTES));
}

#[test]
fn an_embedded_asset_changes_with_its_bytes() {
    let version = |bytes: &'static [u8]| AssetFetcher::embedded([("logo", bytes)]);
    let cached = fetch(&version(b"one"), Source::asset("logo")).unwrap();
    assert_eq!(cached.bytes(), b"one");
    assert!(!has_changed(&version(b"one"), Source::asset("logo"), &cached));
    assert!(has_changed(&version(b"two"), Source::asset("logo"), &cached));
    assert!(!version(b"one").handles(&Source::asset("other")));
}

#[test]
fn an_asset_name_cannot_leave_its_folder() {
    let dir = tempfile::tempdir().unwrap();
    fs::create_dir_all(dir.path().join("assets/icons")).unwrap();
    fs::write(dir.path().join("assets/icons/a"), "inside").unwrap();
    let outside = dir.path().join("private");
    fs::write(&outside, "outside").unwrap();
    let fetcher = AssetFetcher::folder(dir.path().join("assets"));
    assert_eq!(fetch(&fetcher, Source::asset("./icons/a")).unwrap().bytes(), b"inside");
    for name in ["../private", "icons/../../private", outside.to_str().unwrap()] {
        assert_eq!(
            fetch(&fetcher, Source::asset(name)).unwrap_err().kind(),
            ErrorKind::InvalidInput
        );
    }
}
