//! How much of a progressive file a thumbnail downloads, and what a later request adds.

use std::time::Duration;

use alight::{Alight, Bytes};
use alight_test_server::Server;
use anyhow::{Result, ensure};

use crate::photos::Photos;
use crate::verdicts::Verdicts;

pub(super) fn run(photos: &Photos, verdicts: &mut Verdicts) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let loader = Alight::builder().disk_cache_dir(folder.path()).build()?;
    let (mut whole, mut first, mut both) = (0, 0, 0);
    for (index, file) in photos.progressive.iter().enumerate() {
        let body = Bytes::from(std::fs::read(file)?);
        let server = paced_server(body.clone());
        let request = || loader.application().load(server.url(&format!("/{index}")));
        let before = loader.statistics().bytes_fetched;
        request().size(256, 256).wait()?;
        loader.flush().wait()?;
        first += loader.statistics().bytes_fetched - before;
        request().wait()?;
        ensure!(*request().bytes().wait()? == *body, "the original of {file:?} is not whole");
        both += loader.statistics().bytes_fetched - before;
        whole += body.len();
    }
    let share = |bytes: u64| (whole > 0).then(|| bytes as f64 / whole as f64);
    verdicts.note("Share of a progressive JPEG fetched for 256", share(first));
    verdicts.at_most("Share fetched in all, after the full size too", share(both), 1.0);
    Ok(())
}

/// About 130 Mbit/s, as loopback would deliver the whole file before anyone could stop it.
fn paced_server(body: Bytes) -> Server {
    Server::start(move |exchange| {
        for piece in exchange.serve_head("\"1\"", &[], &body).chunks(16 << 10) {
            std::thread::sleep(Duration::from_millis(1));
            if !exchange.send(piece) {
                break;
            }
        }
    })
}
