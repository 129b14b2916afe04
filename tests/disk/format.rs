//! `fixture/` is a cache as the first release wrote it. Every later release must read it, so it is
//! never written again: a new format gets a fixture of its own.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use alight::{
    Alight, Error, HttpClient, HttpRequest, HttpResponse, Origin, Request, Transport, async_trait,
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

#[test]
fn a_cache_of_the_first_release_is_still_read() {
    let (fixture, dir) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/disk/fixture"),
        tempfile::tempdir().unwrap(),
    );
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
    assert_eq!(images.map(|image| number(Ok(image))), [7; 3]);
}

#[test]
#[ignore = "writes a fixture for a new format into the folder that NEW_FIXTURE names"]
fn a_new_fixture_is_written() {
    let Some(dir) = std::env::var_os("NEW_FIXTURE") else { return };
    let (alight, requests) = requests(dir.as_ref(), true);
    assert_eq!(requests.map(|request| number(request.wait())), [7; 3]);
    alight.flush().wait().unwrap();
}
