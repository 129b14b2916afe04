use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use alight::testing::{Reply, ScriptedFetcher};
use alight::{
    Alight, AssetFetcher, Body, DecodeRequest, Decoded, Decoder, Error, ErrorKind, FetchRequest,
    Fetched, Fetcher, Host, Layout, ManagerContext, Module, Registry, RequestManager, Source,
    async_trait,
};
use tracing::span;

use crate::support::pictures::{number, png, solid};
use crate::support::screen::{Log, Screen, url};

/// Claims every picture, and makes it one grey pixel.
struct Grey(u8);

impl Decoder for Grey {
    fn handles(&self, _: &[u8]) -> bool {
        true
    }

    fn decode(&self, _: &DecodeRequest) -> Result<Decoded, Error> {
        Ok(Decoded::new((1, 1).into(), Layout::Grey, vec![self.0]))
    }
}

fn serving(picture: u8) -> Arc<dyn Fetcher> {
    let fetcher = ScriptedFetcher::new();
    [url(1), "own:1".into()]
        .into_iter()
        .for_each(|url| fetcher.reply(url, Reply::bytes(png(picture, 4, 4))));
    Arc::new(fetcher)
}

#[test]
fn decoders_can_be_prepended_appended_and_replaced() {
    let results = |change: fn(&mut Registry) -> &mut Registry| {
        let screen = Screen::with(Alight::builder().register(move |registry| _ = change(registry)));
        [png(1, 4, 4), vec![7; 64]]
            .map(|bytes| screen.finish(screen.manager().load(bytes)).ok().as_ref().map(number))
    };
    assert_eq!(
        results(|registry| registry.prepend_decoder(Arc::new(Grey(50)))),
        [Some(50), Some(50)]
    );
    assert_eq!(
        results(|registry| registry.append_decoder(Arc::new(Grey(50)))),
        [Some(1), Some(50)]
    );
    assert_eq!(results(|registry| registry.replace_decoders(vec![])), [None, None]);
}

#[test]
fn a_decoder_is_told_to_verify_bytes_that_will_be_cached_or_handed_out() {
    struct Asked(Log);
    impl Decoder for Asked {
        fn handles(&self, _: &[u8]) -> bool {
            true
        }
        fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
            self.0.push(request.verifies().to_string());
            Grey(0).decode(request)
        }
    }
    let (log, folder) = (Log::default(), tempfile::tempdir().unwrap());
    let asked = Arc::new(Asked(log.clone()));
    let builder = Alight::builder().disk_cache_dir(folder.path());
    let screen =
        Screen::with(builder.register(move |registry| _ = registry.prepend_decoder(asked.clone())));
    let local = || screen.manager().load(png(1, 4, 4));
    for request in [
        screen.served(1),
        screen.served(1).size(9, 9),
        local(),
        local().disk_strategy(alight::DiskStrategy::Data),
    ] {
        screen.finish(request).unwrap();
    }
    screen.finish(local().bytes()).unwrap();
    assert_eq!(log.take(), ["true", "false", "false", "true", "true"]);
}

#[test]
fn fetchers_can_be_prepended_appended_and_replaced() {
    let results = |change: fn(&mut Registry) -> &mut Registry| {
        let screen = Screen::with(Alight::builder().register(move |registry| _ = change(registry)));
        screen.release(1);
        [Source::url(url(1)), png(3, 4, 4).into()]
            .map(|source| screen.finish(screen.manager().load(source)).ok().as_ref().map(number))
    };
    assert_eq!(results(|registry| registry.prepend_fetcher(serving(2))), [Some(2), Some(3)]);
    assert_eq!(results(|registry| registry.append_fetcher(serving(2))), [Some(1), Some(3)]);
    assert_eq!(results(|registry| registry.replace_fetchers(vec![serving(2)])), [Some(2), None]);
}

#[test]
fn a_module_maps_a_model_to_the_source_for_its_size() {
    #[derive(PartialEq)]
    struct Photo(u8);
    struct Photos;
    impl Module for Photos {
        fn register(&self, registry: &mut Registry) {
            registry
                .map_model(|photo: &Photo, size| url(photo.0 + u8::from(size.is_some())).into());
        }
    }
    let screen = Screen::with(Alight::builder().module(Photos));
    _ = [1, 2].map(|n| screen.release(n));
    let photo = || screen.manager().load(Source::model(Photo(1)));
    assert_eq!(
        [photo(), photo().size(8, 8)].map(|request| number(&screen.finish(request).unwrap())),
        [1, 2]
    );
    assert_eq!(*screen.finish(photo().size(8, 8).bytes()).unwrap(), png(2, 40, 30));
    let refusal = screen.finish(screen.alight.invalidate(Source::model(Photo(1)))).unwrap_err();
    assert!(refusal.message().contains("other sizes"), "{refusal}");
    let unmapped = screen.finish(screen.manager().load(Source::model("text"))).unwrap_err();
    assert!(unmapped.to_string().contains("map_model"), "{unmapped}");
}

#[test]
fn assets_load_by_name() {
    let screen =
        Screen::with(Alight::builder().assets(AssetFetcher::embedded([("logo", png(5, 4, 4))])));
    let load = |name| screen.finish(screen.manager().load(Source::asset(name)));
    assert_eq!(
        (number(&load("logo").unwrap()), load("other").unwrap_err().kind()),
        (5, ErrorKind::NotFound)
    );
}

#[test]
fn a_source_that_nothing_fetches_says_what_to_do() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.png");
    std::fs::write(&path, png(1, 4, 4)).unwrap();
    let manager = Alight::builder().build().unwrap();
    let message =
        |source: Source| manager.application().load(source).wait().unwrap_err().to_string();
    assert!(message(path.to_str().unwrap().into()).contains("Source::parse"));
    assert!(message(format!("file://{}", path.display()).into()).contains("Source::parse"));
    assert!(message("gopher://example.org/a".into()).contains("scheme"));
    assert!(message(Source::asset("logo")).contains("AssetFetcher"));
}

#[test]
fn the_process_wide_loader_is_set_once_and_refuses_use_during_its_own_set_up() {
    let log = Log::default();
    let seen = log.clone();
    let impatient = Alight::builder().register(move |_| {
        seen.push(alight::with(&Host::new()).load(solid(1)).wait().unwrap_err().message());
        seen.push(alight::init(Alight::builder()).unwrap_err().message());
    });
    let alight = alight::init(impatient).unwrap();
    assert_eq!(log.take(), ["the process-wide loader was used during its own set-up"; 2]);
    let host = Host::new();
    assert_eq!(alight::with(&host), alight.with(&host));
    assert!(alight::with(&host).load(solid(1)).wait().is_ok());
    assert!(alight::init(Alight::builder()).unwrap_err().message().contains("exists already"));
}

#[test]
fn a_factory_that_asks_for_the_manager_it_is_building_gets_an_error() {
    let (shared, log) = (Arc::new(OnceLock::<(Alight, Host)>::new()), Log::default());
    let (inner, seen) = (Arc::downgrade(&shared), log.clone());
    let screen = Screen::with(Alight::builder().request_manager_factory(Arc::new(
        move |context: ManagerContext<'_>| {
            let (alight, host) = inner.upgrade().unwrap().get().unwrap().clone();
            seen.push(alight.with(&host).load(solid(1)).wait().unwrap_err().message());
            RequestManager::new(context)
        },
    )));
    shared.set((screen.alight.clone(), screen.host.clone())).unwrap();
    assert!(screen.finish(screen.served(1)).is_ok());
    assert!(log.take()[0].contains("being built"));
}

#[test]
fn a_fetcher_written_with_tokio_runs_on_the_applications_runtime() {
    struct Sleepy;
    #[async_trait]
    impl Fetcher for Sleepy {
        fn handles(&self, _: &Source) -> bool {
            true
        }
        async fn fetch(&self, _: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
            tokio::time::sleep(Duration::ZERO).await;
            body.append(&png(1, 4, 4)).map(|()| Fetched::Complete)
        }
    }
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_time()
        .build()
        .unwrap();
    let handle = runtime.handle().clone();
    let builder = Alight::builder().executor(Arc::new(move |future| drop(handle.spawn(future))));
    let alight = builder
        .register(|registry| _ = registry.prepend_fetcher(Arc::new(Sleepy)))
        .build()
        .unwrap();
    assert_eq!(
        number(&runtime.block_on(alight.application().load(url(1)).into_future()).unwrap()),
        1
    );
    drop(runtime);
    assert!(
        alight
            .application()
            .load(url(2))
            .wait()
            .unwrap_err()
            .message()
            .contains("executor shut down")
    );
}

#[test]
fn an_executor_that_shuts_down_ends_every_queued_load() {
    let spawned = Arc::new(Mutex::new(Some(Vec::new())));
    let queue = spawned.clone();
    let executor = move |future| {
        queue.lock().unwrap().as_mut().map(|queue| queue.push(future)).unwrap_or_default()
    };
    let alight = Alight::builder()
        .executor(Arc::new(executor))
        .register(|registry| _ = registry.prepend_fetcher(serving(1)))
        .build()
        .unwrap();
    let loads: Vec<_> =
        (0..3000).map(|n| alight.application().load(format!("own://one/{n}")).submit()).collect();
    let never_polled = spawned.lock().unwrap().take();
    drop(never_polled);
    assert!(loads.into_iter().all(|load| load.wait().unwrap_err().kind() == ErrorKind::Cancelled));
}

#[test]
fn each_stage_has_a_tracing_span() {
    #[derive(Default)]
    struct Spans(Mutex<Vec<&'static str>>);
    impl tracing::Subscriber for Spans {
        fn enabled(&self, _: &tracing::Metadata<'_>) -> bool {
            true
        }
        fn new_span(&self, span: &span::Attributes<'_>) -> span::Id {
            self.0.lock().unwrap().push(span.metadata().name());
            span::Id::from_u64(1)
        }
        fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
        fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
        fn event(&self, _: &tracing::Event<'_>) {}
        fn enter(&self, _: &span::Id) {}
        fn exit(&self, _: &span::Id) {}
    }
    // With one subscriber alone, tracing lets other tests' threads switch a span off for all.
    let _second = tracing::Dispatch::new(Spans::default());
    let (spans, folder) = (Arc::new(Spans::default()), tempfile::tempdir().unwrap());
    let screen = Screen::with(Alight::builder().disk_cache_dir(folder.path()));
    tracing::subscriber::with_default(spans.clone(), || screen.finish(screen.served(1)).unwrap());
    let mut names = spans.0.lock().unwrap().clone();
    names.dedup();
    assert_eq!(names, ["memory", "disk_read", "fetch", "decode", "disk_write"]);
}
