//! One client's socket, plain or under TLS.

use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;

/// A socket, or the TLS session on one.
pub(crate) trait Stream: Read + Write + Send {}

impl<T: Read + Write + Send> Stream for T {}

/// Exchanges go through `stream`. The socket is for resets, tunnels and shutting down.
pub(crate) struct Connection {
    pub(crate) socket: Arc<TcpStream>,
    pub(crate) stream: BufReader<Box<dyn Stream>>,
}

impl Connection {
    /// Whether the client has closed its end. It does not wait.
    pub(crate) fn has_hung_up(&mut self) -> bool {
        let outcome = self.socket.set_nonblocking(true).and_then(|()| self.stream.read(&mut [0]));
        let _ = self.socket.set_nonblocking(false);
        !outcome.is_err_and(|error| error.kind() == ErrorKind::WouldBlock)
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let stream = self.stream.get_mut();
        stream.write_all(bytes).and_then(|()| stream.flush())
    }
}

/// Copies bytes both ways until either side closes.
pub(crate) fn splice(one: &TcpStream, other: &TcpStream) {
    let copy = |mut from: &TcpStream, mut to: &TcpStream| {
        let _ = io::copy(&mut from, &mut to);
        let _ = to.shutdown(Shutdown::Both);
    };
    std::thread::scope(|scope| {
        scope.spawn(|| copy(other, one));
        copy(one, other);
    });
}
