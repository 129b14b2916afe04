//! `fixture/` and `fixture-2/` are caches as versions 1 and 2 of the format were written. Every later
//! release must read them, so they are never written again: a new version gets a fixture of its own.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use alight::{
    Alight, Error, HttpClient, HttpRequest, HttpResponse, Origin, Request, Size, Transport,
    async_trait,
};

use crate::loopback::{files_below, number, png};

/// Has picture 7 for the first visit, and after that only says that nothing has changed.
struct Site {
    is_first_visit: bool,
}

#[async_trait]
impl Transport for Site {
    async fn send(&self, request: HttpRequest) -> Result<HttpResponse, Error> {
        let is_known = request.headers().iter().any(|header| header.value() == "\"seven\"");
        let response = match (self.is_first_visit, is_known) {
            (true, _) => HttpResponse::whole(200, png(7)),
            (false, true) => HttpResponse::whole(304, Vec::new()),
            (false, false) => HttpResponse::whole(410, Vec::new()),
        };
        Ok(response.with_header("ETag", "\"seven\"").with_header("Cache-Control", "no-cache"))
    }
}

/// Between them they use each part of a key.
fn requests(dir: &Path, is_first_visit: bool) -> (Alight, [Request; 3]) {
    let client = HttpClient::Custom(Arc::new(Site { is_first_visit }));
    let alight = Alight::builder().http_client(client).disk_cache_dir(dir).build().unwrap();
    let whole = alight.application().load("https://pictures.example/7.png?v=1");
    let keyed = whole
        .clone()
        .cache_key("seven")
        .signature("2")
        .disk_strategy(alight::DiskStrategy::Resource);
    let whole = whole.header(("Accept-Language", "en"));
    let cropped = whole.clone().size(20, 10).center_crop();
    (
        alight,
        [whole, cropped, keyed.size(8, 8).pixel_format(alight::PixelFormat::PremultipliedRgba8)],
    )
}

/// Checks what every version stored, and gives the source's size as each picture tells it.
fn read(fixture: &str) -> [Option<Size>; 3] {
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/disk").join(fixture);
    let dir = tempfile::tempdir().unwrap();
    for file in files_below(&fixture) {
        let copy = dir.path().join(file.strip_prefix(&fixture).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).and(fs::copy(&file, &copy)).unwrap();
    }
    let (_alight, requests) = requests(dir.path(), false);
    let images = requests.map(|request| request.wait().unwrap());
    assert_eq!(
        images.each_ref().map(|image| (image.origin(), image.width(), image.height())),
        [
            (Origin::DataCache, 80, 80),
            (Origin::ResourceCache, 20, 10),
            (Origin::ResourceCache, 8, 8)
        ]
    );
    assert_eq!(images.clone().map(|image| number(Ok(image))), [7; 3]);
    images.map(|image| image.source_info().map(|info| info.size))
}

#[test]
fn a_cache_of_the_first_release_is_still_read() {
    assert_eq!(read("fixture"), [Some(Size::new(80, 80)), None, None]);
}

#[test]
fn a_cache_of_version_2_is_read_with_the_size_of_each_source() {
    assert_eq!(read("fixture-2"), [Some(Size::new(80, 80)); 3]);
}

#[test]
#[ignore = "writes a fixture for a new format into the folder that NEW_FIXTURE names"]
fn a_new_fixture_is_written() {
    let Some(dir) = std::env::var_os("NEW_FIXTURE") else { return };
    let (alight, requests) = requests(dir.as_ref(), true);
    assert_eq!(requests.map(|request| number(request.wait())), [7; 3]);
    alight.flush().wait().unwrap();
}
