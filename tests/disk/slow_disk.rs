use std::sync::Arc;

use alight::{Alight, DiskStrategy, FolderCache, Origin};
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
        assert_eq!(number(small(alight.application().load(server.url("/2"))).wait()), 2);
        assert_eq!(load(&alight, &server.url("/1")).unwrap().origin(), Origin::DataCache);
        assert_eq!(server.requests().len(), 2);
        let flushed = alight.flush();
        gate.open();
        flushed.wait().unwrap();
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
        let later = later.map(|request| request.submit());
        // Reads run in order, so theirs would have missed by the time this one is done.
        request("/1").wait().unwrap();
        gate.open();
        assert_eq!(later.map(|pending| number(pending.wait_timeout(PATIENCE))), [2, 2]);
        assert_eq!(server.requests().len(), 2);
    }
}
