//! A server on loopback that paints a picture for every number.

mod landscape;

use std::num::NonZero;
use std::sync::{Arc, Mutex, OnceLock, Weak, mpsc};
use std::thread;

use alight_test_server::{Gate, Server};
use image::codecs::jpeg::JpegEncoder;

struct Order {
    number: u64,
    file: OnceLock<Vec<u8>>,
    done: Gate,
}

/// A fast scroll hangs up on most of what it asks for. Those orders are dropped, and never painted.
pub(crate) fn serve() -> Server {
    let (orders, queue) = mpsc::channel::<Weak<Order>>();
    let queue = Arc::new(Mutex::new(queue));
    for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
        let queue = queue.clone();
        let next = move || queue.lock().ok()?.recv().ok();
        thread::spawn(|| {
            std::iter::from_fn(next).filter_map(|order| order.upgrade()).for_each(paint)
        });
    }
    Server::start(move |exchange| {
        let Ok(number) = exchange.path.trim_start_matches('/').parse() else {
            return exchange.reply(404, &[], b"");
        };
        let order = Arc::new(Order { number, file: OnceLock::new(), done: Gate::new() });
        if orders.send(Arc::downgrade(&order)).is_ok() && exchange.hold(&order.done) {
            match order.file.get() {
                Some(file) => exchange.reply(200, &[("Content-Type", "image/jpeg")], file),
                None => exchange.reply(500, &[], b""),
            }
        }
    })
}

fn paint(order: Arc<Order>) {
    let (picture, mut file) = (landscape::paint(order.number), Vec::new());
    if JpegEncoder::new_with_quality(&mut file, 90).encode_image(&picture).is_ok() {
        _ = order.file.set(file);
    }
    order.done.open();
}
