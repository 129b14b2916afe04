//! A slow web site on loopback, whose cable can be pulled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use alight::Source;
use alight_test_server::{Exchange, Server};

pub(crate) struct Site {
    pub(crate) server: Server,
    is_reachable: Arc<AtomicBool>,
    count: usize,
}

impl Site {
    pub(crate) fn start(pictures: Vec<Vec<u8>>) -> Self {
        let (is_reachable, count) = (Arc::new(AtomicBool::new(true)), pictures.len());
        let cable = is_reachable.clone();
        let server = Server::start(move |exchange| answer(exchange, &pictures, &cable));
        Self { server, is_reachable, count }
    }

    pub(crate) fn set_reachable(&self, reachable: bool) {
        self.is_reachable.store(reachable, Ordering::Relaxed);
    }

    /// The URL of each picture, under `album`.
    pub(crate) fn album(&self, album: &str) -> Vec<Source> {
        (0..self.count)
            .map(|number| Source::url(self.server.url(&format!("/{album}/{number}"))))
            .collect()
    }
}

fn answer(exchange: &mut Exchange<'_>, pictures: &[Vec<u8>], is_reachable: &AtomicBool) {
    let number = exchange.path.rsplit('/').next().and_then(|number| number.parse::<usize>().ok());
    let Some(picture) = number.and_then(|number| pictures.get(number)) else {
        return exchange.reply(404, &[], b"");
    };
    if !is_reachable.load(Ordering::Relaxed) {
        return exchange.reset();
    }
    for chunk in exchange.serve_head("\"first\"", &[], picture).chunks(2048) {
        std::thread::sleep(Duration::from_millis(20));
        if !is_reachable.load(Ordering::Relaxed) || !exchange.send(chunk) {
            return exchange.reset();
        }
    }
}
