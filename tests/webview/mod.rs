//! The handler for web views, by itself and behind a browser.

mod access;
mod browser;
mod pictures;

use alight::webview::Handler;

/// The query that a page would make, with `rest` after its source.
fn query(source: &str, rest: &str) -> String {
    format!(
        "src={}&{rest}",
        String::from_iter(url::form_urlencoded::byte_serialize(source.as_bytes()))
    )
}

fn get(handler: &Handler, query: &str) -> http::Response<Vec<u8>> {
    let request = http::Request::get(format!("alight://localhost/?{query}")).body(()).unwrap();
    futures_executor::block_on(handler.handle(&request))
}

fn status(handler: &Handler, source: &str) -> u16 {
    get(handler, &query(source, "")).status().as_u16()
}
