//! The unreliable server. It has a process of its own, so that the counts are the loader's alone.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use alight_test_server::{Exchange, Server};

use crate::pictures;

/// Prints its URL, serves until standard input ends, and prints what it saw.
pub(crate) fn run() -> io::Result<()> {
    let seeds = AtomicU64::new(0);
    let server = Server::start(move |x| {
        answer(x, fastrand::Rng::with_seed(seeds.fetch_add(1, Ordering::Relaxed)));
    });
    println!("{}", server.url(""));
    io::copy(&mut io::stdin(), &mut io::sink())?;
    let requests = server.requests();
    let with = |name| requests.iter().filter(|request| request.header(name).is_some()).count();
    println!(
        "{} requests, {} with Range, {} conditional; {} connections, {} closed by the loader in mid-answer",
        requests.len(),
        with("range"),
        with("if-none-match"),
        server.connections(),
        server.hang_ups(),
    );
    Ok(())
}

/// Three answers in ten go wrong. One picture in four must be revalidated, and changes at random.
fn answer(x: &mut Exchange, mut random: fastrand::Rng) {
    let number: u16 = x.path[1..].parse().unwrap_or_default();
    let changes = number.is_multiple_of(4);
    let version = changes && random.bool();
    let Ok(body) = pictures::encoded(number, version) else { return };
    let etag = format!("\"{version}\"");
    let headers = [("Cache-Control", if changes { "no-cache" } else { "max-age=3600" })];
    match random.u8(..100) {
        0..3 => x.reset(),
        3..6 => x.reply(503, &[], b"busy"),
        6..8 => x.stall(),
        fault @ 8..40 => {
            let rest = x.serve_head(&etag, &headers, &body);
            let (start, end) = rest.split_at(random.usize(..=rest.len()));
            x.send(start);
            thread::sleep(Duration::from_millis(random.u64(..8)));
            match fault {
                8..16 => x.reset(),
                16..26 => {}
                26..30 => x.stall(),
                _ => _ = x.send(end),
            }
        }
        _ => x.serve(&etag, &headers, &body),
    }
}
