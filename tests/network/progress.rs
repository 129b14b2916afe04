use std::sync::{Arc, mpsc};
use std::time::Duration;

use alight::Slot;
use alight::testing::ManualClock;
use alight_test_server::{Gate, PATIENCE, Server, eventually};

use crate::loopback::{apps, number, png};

#[test]
fn targets_and_futures_hear_of_progress_at_most_once_a_frame() {
    for app in apps() {
        let gates = [(); 5].map(|()| Gate::new());
        let held = gates.clone();
        let server = Server::start(move |x| {
            let bytes = png(1);
            x.serve_head("\"1\"", &[], &bytes);
            let pieces = [&bytes[..1], &bytes[1..2], &bytes[2..3], &bytes[3..4], &bytes[4..]];
            held.iter().zip(pieces).all(|(gate, piece)| x.hold(gate) && x.send(piece));
        });
        let (clock, slot, (sender, reports)) =
            (Arc::new(ManualClock::new()), Slot::new(), mpsc::channel());
        let alight = app.builder().clock(clock.clone()).build().unwrap();
        let request = alight.application().load(server.url("/"));
        request.clone().into_target(&slot);
        let pending = request.on_progress(move |progress| sender.send(progress).unwrap()).submit();
        // A report is due at the first byte, and at the first one that comes a frame later.
        for (received, (gate, milliseconds)) in (1..).zip(gates.iter().zip([0, 8, 8, 1])) {
            clock.advance(Duration::from_millis(milliseconds));
            gate.open();
            eventually(|| alight.statistics().bytes_fetched == received);
            if matches!(received, 1 | 4) {
                let report = reports.recv_timeout(PATIENCE).unwrap();
                assert_eq!((report.received, report.total), (received, Some(png(1).len() as u64)));
                eventually(|| slot.progress() == Some(report));
            }
        }
        gates[4].open();
        assert_eq!(number(pending.wait_timeout(PATIENCE)), 1);
    }
}
