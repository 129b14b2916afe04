//! The [`Exchange`] type.

use std::fmt;
use std::net::{SocketAddr, TcpStream};
use std::ops::Deref;
use std::time::Duration;

use crate::connection::{Connection, splice};
use crate::gate::Gate;
use crate::log::Log;
use crate::request::Request;
use crate::waiting::Watched;

/// One request, and the ways in which a route can answer it.
///
/// After [`reply`](Self::reply) the connection stays open for the next request. After anything
/// else it closes when the route returns.
pub struct Exchange<'a> {
    request: Request,
    connection: &'a mut Connection,
    log: &'a Watched<Log>,
    has_hung_up: bool,
    pub(crate) keeps_alive: bool,
}

impl<'a> Exchange<'a> {
    pub(crate) fn new(
        request: Request,
        connection: &'a mut Connection,
        log: &'a Watched<Log>,
    ) -> Self {
        Self { request, connection, log, has_hung_up: false, keeps_alive: false }
    }

    /// Answers 200 with `body`.
    pub fn ok(&mut self, body: &[u8]) {
        self.reply(200, &[], body);
    }

    /// Sends a whole response, and adds its `Content-Length`.
    pub fn reply(&mut self, status: u16, headers: &[(&str, &str)], body: &[u8]) {
        self.head(status, &[headers, &[("Content-Length", &body.len().to_string())]].concat());
        self.keeps_alive = self.send(body);
    }

    /// Answers as a good server does to `If-None-Match`, `Range` and `If-Range`.
    pub fn serve(&mut self, etag: &str, headers: &[(&str, &str)], body: &[u8]) {
        let rest = self.serve_head(etag, headers, body);
        self.keeps_alive = self.send(rest);
    }

    /// Sends only the head of [`serve`](Self::serve), and returns the bytes that it promises.
    pub fn serve_head<'b>(
        &mut self,
        etag: &str,
        headers: &[(&str, &str)],
        body: &'b [u8],
    ) -> &'b [u8] {
        let mut headers = [headers, &[("ETag", etag), ("Accept-Ranges", "bytes")]].concat();
        if self.header("if-none-match") == Some(etag) {
            self.head(304, &headers);
            return &[];
        }
        let start =
            self.range_start().filter(|_| self.header("if-range").is_none_or(|tag| tag == etag));
        let (status, range, rest) = match start {
            None => (200, None, body),
            Some(start) if start >= body.len() => (416, Some("*".into()), &[][..]),
            Some(start) => (206, Some(format!("{start}-{}", body.len() - 1)), &body[start..]),
        };
        let range = range.map(|range| format!("bytes {range}/{}", body.len()));
        let length = rest.len().to_string();
        headers.extend(range.as_deref().map(|range| ("Content-Range", range)));
        headers.push(("Content-Length", &length));
        self.head(status, &headers);
        rest
    }

    /// Sends the status line and exactly these headers.
    pub fn head(&mut self, status: u16, headers: &[(&str, &str)]) {
        let lines: String =
            headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        self.write(format!("HTTP/1.1 {status} Scripted\r\n{lines}\r\n").as_bytes());
    }

    /// Sends bytes as they are and counts them. Returns `false` if the client has hung up.
    pub fn send(&mut self, bytes: &[u8]) -> bool {
        // Counted first, so that a client that has them all sees them counted.
        self.log.with(|log| log.bytes_sent += bytes.len());
        self.write(bytes)
    }

    /// Stays silent until `gate` opens. Returns `false` if the client hangs up first.
    pub fn hold(&mut self, gate: &Gate) -> bool {
        while !gate.0.wait(Duration::from_millis(2), |&is_open| is_open) {
            if self.connection.has_hung_up() {
                return self.note_hang_up();
            }
        }
        true
    }

    /// Stays silent until the client hangs up.
    pub fn stall(&mut self) {
        self.hold(&Gate::new());
    }

    /// Makes the connection end with a reset, not an orderly close.
    pub fn reset(&mut self) {
        let _ = socket2::SockRef::from(&*self.connection.socket).set_linger(Some(Duration::ZERO));
        self.keeps_alive = false;
    }

    /// Answers a `CONNECT` as a proxy does, but always with a tunnel to `target`.
    pub fn tunnel(&mut self, target: SocketAddr) {
        match TcpStream::connect(target) {
            Ok(other) => {
                self.head(200, &[]);
                splice(&self.connection.socket, &other);
            }
            Err(_) => self.reply(502, &[], b""),
        }
    }

    fn write(&mut self, bytes: &[u8]) -> bool {
        self.connection.write(bytes).is_ok() || self.note_hang_up()
    }

    fn note_hang_up(&mut self) -> bool {
        if !std::mem::replace(&mut self.has_hung_up, true) {
            self.log.with(|log| log.hang_ups += 1);
        }
        false
    }
}

impl Deref for Exchange<'_> {
    type Target = Request;

    fn deref(&self) -> &Request {
        &self.request
    }
}

impl fmt::Debug for Exchange<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.request.fmt(f)
    }
}
