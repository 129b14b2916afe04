use std::time::Duration;

use alight::{HttpOptions, Origin, Priority};
use alight_test_server::{Gate, PATIENCE, Server, eventually};

use crate::loopback::{apps, load, number, png, small};

fn held_by(gate: &Gate) -> Server {
    let gate = gate.clone();
    Server::start(move |x| {
        if x.hold(&gate) {
            x.ok(&png(1));
        }
    })
}

#[test]
fn waiting_downloads_start_in_priority_order() {
    for app in apps() {
        // Without a disk cache a load is in the download queue as soon as it is made.
        let builder = alight::Alight::builder().http_client(app.client.clone());
        let (alight, gate) = (builder.max_downloads_per_origin(1).build().unwrap(), Gate::new());
        let server = held_by(&gate);
        let submit = |(path, priority)| {
            alight.application().load(server.url(path)).priority(priority).submit()
        };
        let loads = [
            ("/first", Priority::Low),
            ("/low", Priority::Low),
            ("/normal", Priority::Normal),
            ("/high", Priority::High),
            ("/raised", Priority::Low),
        ]
        .map(submit);
        loads[4].set_priority(Priority::Immediate);
        gate.open();
        assert_eq!(loads.map(|pending| number(pending.wait_timeout(PATIENCE))), [1; 5]);
        let paths: Vec<_> = server.requests().into_iter().map(|request| request.path).collect();
        assert_eq!(paths, ["/first", "/raised", "/high", "/normal", "/low"]);
    }
}

#[test]
fn downloads_are_limited_overall() {
    for app in apps() {
        let (alight, gate) = (app.builder().max_downloads(2).build().unwrap(), Gate::new());
        let servers = [(); 4].map(|()| held_by(&gate));
        let loads =
            servers.each_ref().map(|server| alight.application().load(server.url("/")).submit());
        let begun = || servers.iter().map(|server| server.requests().len()).sum::<usize>();
        eventually(|| begun() >= 2);
        assert_eq!((begun(), alight.statistics().downloads), (2, 2));
        gate.open();
        assert_eq!(loads.map(|pending| number(pending.wait_timeout(PATIENCE))), [1; 4]);
    }
}

#[test]
fn stalled_servers_hold_up_neither_other_origins_nor_cache_hits() {
    let mut patient = HttpOptions::default();
    patient.read_timeout = Duration::MAX;
    for app in apps() {
        let healthy = Server::start(|x| x.ok(&png(2)));
        let stalled = [(); 4].map(|()| {
            Server::start(|x| if x.path == "/cached" { x.ok(&png(1)) } else { x.stall() })
        });
        app.once(&stalled[0].url("/cached"), small).unwrap();
        let alight = app.builder().http_options(patient.clone()).build().unwrap();
        let urls = stalled.iter().flat_map(|server| (0..10).map(|n| server.url(&format!("/{n}"))));
        let _stuck: Vec<_> = urls
            .map(|url| alight.application().load(url).priority(Priority::High).submit())
            .collect();
        eventually(|| alight.statistics().downloads >= 18);
        assert_eq!(number(load(&alight, &healthy.url("/"))), 2);
        assert_eq!(load(&alight, &stalled[0].url("/cached")).unwrap().origin(), Origin::DataCache);
    }
}

#[test]
fn one_download_serves_every_size_and_survives_the_first_caller() {
    for app in apps() {
        let (alight, gate) = (app.start(), Gate::new());
        let server = held_by(&gate);
        let [first, others @ ..] = [10, 20, 80]
            .map(|side| alight.application().load(server.url("/")).size(side, side).submit());
        server.wait_for_requests(1);
        drop(first);
        gate.open();
        assert_eq!(others.map(|pending| pending.wait_timeout(PATIENCE).unwrap().width()), [20, 80]);
        assert_eq!(server.requests().len(), 1);
    }
}
