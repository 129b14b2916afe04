use std::pin::Pin;
use std::sync::{Arc, mpsc};
use std::task::{Context, Waker};

use alight::{
    Alight, Body, DiskStrategy, Error, FetchRequest, Fetched, Fetcher, FolderCache, Origin, Source,
    async_trait,
};
use alight_test_server::{Gate, PATIENCE};

use super::faults::Meddling;
use super::keeping::gallery;
use crate::loopback::{App, apps, load, number, small};

/// A loader that cannot write until the gate opens.
fn held(app: &App, gate: &Gate) -> Alight {
    let gate = gate.clone();
    let cache = Meddling(FolderCache::new(app.dir.path(), 1 << 30), move |_: &mut _| gate.wait());
    app.builder().disk_cache(Arc::new(cache)).max_disk_reads(1).build().unwrap()
}

#[test]
fn loads_and_hits_do_not_wait_for_writes_but_flush_does() {
    for app in apps() {
        let (server, gate) = (gallery(), Gate::new());
        app.once(&server.url("/1"), small).unwrap();
        let alight = held(&app, &gate);
        assert_eq!(number(load(&alight, &server.url("/2"))), 2);
        assert_eq!(
            number(small(alight.application().load(server.url("/2"))).wait_timeout(PATIENCE)),
            2
        );
        assert_eq!(load(&alight, &server.url("/1")).unwrap().origin(), Origin::DataCache);
        assert_eq!(server.requests().len(), 2);
        assert!(alight.statistics().disk_writes > 0);
        // A disk read runs on the same threads, so a flush that did not wait would be done by its end.
        let mut flushed = alight.flush();
        small(alight.application().load(server.url("/1"))).wait_timeout(PATIENCE).unwrap();
        assert!(Pin::new(&mut flushed).poll(&mut Context::from_waker(Waker::noop())).is_pending());
        gate.open();
        flushed.wait().unwrap();
        assert_eq!(alight.statistics().disk_writes, 0);
        assert_eq!(app.once(&server.url("/2"), small).unwrap().origin(), Origin::ResourceCache);
    }
}

#[test]
fn what_is_on_its_way_to_disk_counts_as_cached_under_other_options() {
    for app in apps() {
        let (server, gate) = (gallery(), Gate::new());
        app.once(&server.url("/1"), small).unwrap();
        let alight = held(&app, &gate);
        let request =
            |path| small(alight.application().load(server.url(path))).skip_memory_cache(true);
        request("/2").wait().unwrap();
        let later = [
            request("/2").only_from_cache(true),
            request("/2").disk_strategy(DiskStrategy::Resource),
        ];
        assert_eq!(later.map(|request| number(request.wait_timeout(PATIENCE))), [2, 2]);
        gate.open();
        assert_eq!(server.requests().len(), 2);
    }
}

/// Tells that it has begun, and then blocks until the gate opens.
struct Blocking(mpsc::Sender<()>, Gate);

#[async_trait]
impl Fetcher for Blocking {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("vault")
    }

    async fn fetch(&self, request: &FetchRequest, _: &mut Body) -> Result<Fetched, Error> {
        let (begun, gate) = (self.0.clone(), self.1.clone());
        let block = move || {
            _ = begun.send(());
            gate.wait();
            Err(Error::cancelled())
        };
        request.unblock(block).await
    }
}

#[test]
fn fetchers_that_block_hold_up_neither_each_other_nor_the_disk_cache() {
    let (app, server, gate) = (apps().next().unwrap(), gallery(), Gate::new());
    app.once(&server.url("/1"), small).unwrap();
    let (sender, begun) = mpsc::channel();
    let fetcher = Arc::new(Blocking(sender, gate.clone()));
    let alight = app.builder().register(|all| _ = all.prepend_fetcher(fetcher)).build().unwrap();
    let blocked = (0..12).map(|server| format!("vault://{server}/"));
    let blocked: Vec<_> = blocked.map(|url| alight.application().load(url).submit()).collect();
    blocked.iter().for_each(|_| begun.recv_timeout(PATIENCE).unwrap());
    assert_eq!(load(&alight, &server.url("/1")).unwrap().origin(), Origin::DataCache);
    gate.open();
}
