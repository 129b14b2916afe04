//! A scripted HTTP/1.1 server on loopback, for tests.
//!
//! A route is a closure that answers one [`Exchange`], well or badly. The [`Server`] logs requests,
//! counts bytes and connections, and lets a test wait for each. A [`Gate`] holds a route until the
//! test opens it. Every wait panics after [`PATIENCE`] instead of hanging.
//!
//! ```
//! use alight_test_server::{Gate, Server};
//!
//! let gate = Gate::new();
//! let held = gate.clone();
//! let server = Server::start(move |x| {
//!     x.head(200, &[("Content-Length", "4")]);
//!     x.send(b"ha");
//!     if x.hold(&held) {
//!         x.send(b"lf");
//!     }
//! });
//! assert!(server.url("/a.png").starts_with("http://127.0.0.1:"));
//! ```

mod connection;
mod exchange;
mod gate;
mod log;
mod request;
mod server;
mod socks;
#[cfg(feature = "tls")]
mod tls;
mod waiting;

pub use exchange::Exchange;
pub use gate::Gate;
pub use request::Request;
pub use server::Server;
pub use socks::SocksProxy;
#[cfg(feature = "tls")]
pub use tls::Identity;
pub use waiting::{PATIENCE, eventually};
