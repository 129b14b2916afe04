use std::sync::Arc;

use alight::testing::Reply;
use alight::{
    Alight, Body, DecodeRequest, Decoded, Decoder, Error, ErrorKind, FetchRequest, Fetched,
    Fetcher, Image, Source, Transformation, async_trait,
};

use crate::support::screen::{OnEnd, Screen, shown};

struct Faulty;

#[async_trait]
impl Fetcher for Faulty {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("faulty")
    }

    async fn fetch(&self, _: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        panic!("in fetch")
    }
}

impl Decoder for Faulty {
    fn handles(&self, bytes: &[u8]) -> bool {
        bytes.starts_with(b"faulty")
    }

    fn decode(&self, _: &DecodeRequest) -> Result<Decoded, Error> {
        panic!("in decode")
    }
}

impl Transformation for Faulty {
    fn cache_key(&self) -> String {
        "faulty".into()
    }

    fn transform(&self, _: Image, _: alight::TransformContext<'_>) -> Result<Image, Error> {
        panic!("in transform")
    }
}

#[test]
fn a_panic_in_a_fetcher_decoder_transformation_or_model_fails_that_load_only() {
    let builder = Alight::builder().decode_threads(1).max_downloads(1).register(|registry| {
        registry.prepend_fetcher(Arc::new(Faulty)).prepend_decoder(Arc::new(Faulty));
        registry.map_model(|_: &u8, _| panic!("in model"));
    });
    let screen = Screen::with(builder);
    for (request, message) in [
        (screen.manager().load("faulty://a"), "a fetcher panicked: in fetch"),
        (screen.scripted(2, Reply::bytes(b"faulty".to_vec())), "a decoder panicked: in decode"),
        (screen.served(1).transform(Faulty), "a transformation panicked: in transform"),
        (screen.manager().load(Source::model(1u8)), "panicked: in model"),
    ] {
        let (faulty, healthy) =
            (request.submit(), screen.served(1).skip_memory_cache(true).submit());
        let error = screen.finish(faulty).unwrap_err();
        assert!(
            error.kind() == ErrorKind::Panicked && error.message().ends_with(message),
            "{error:?}"
        );
        assert!(screen.finish(healthy).is_ok());
    }
}

#[test]
fn a_panic_in_a_listener_does_not_keep_the_picture_from_its_target() {
    let screen = Screen::new();
    let target = screen.bind(screen.served(1).listener(Arc::new(OnEnd(|| panic!("in listener")))));
    assert_eq!(shown(&target), Some(1));
}
