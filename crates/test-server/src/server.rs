//! The [`Server`] type.

use std::fmt;
use std::io::BufReader;
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};

use crate::connection::{Connection, Stream};
use crate::exchange::Exchange;
use crate::log::Log;
use crate::request::Request;
use crate::waiting::{PATIENCE, Watched};

/// The closure that answers each request.
type Handler = Arc<dyn Fn(&mut Exchange) + Send + Sync>;

/// Listens on a free port of 127.0.0.1. Dropping it closes the port and every connection.
pub struct Server {
    scheme: &'static str,
    address: SocketAddr,
    state: Arc<ServerState>,
    listener: Option<JoinHandle<()>>,
}

/// What the threads of one server have in common.
struct ServerState {
    route: Watched<Option<Handler>>,
    log: Watched<Log>,
    is_closed: AtomicBool,
}

impl Server {
    /// Answers every request with `route`, on a thread for each connection.
    pub fn start(route: impl Fn(&mut Exchange) + Send + Sync + 'static) -> Self {
        Self::listen("http", Arc::new(route), |socket| Box::new(socket))
    }

    pub(crate) fn listen(
        scheme: &'static str,
        route: Handler,
        wrap: impl Fn(TcpStream) -> Box<dyn Stream> + Send + 'static,
    ) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").expect("a free port on loopback");
        let address = listener.local_addr().expect("the listener's address");
        let (log, is_closed) = Default::default();
        let state = Arc::new(ServerState { route: Watched::default(), log, is_closed });
        state.route.with(|own| *own = Some(route));
        let own = state.clone();
        let listener = Some(thread::spawn(move || own.accept(&listener, wrap)));
        Self { scheme, address, state, listener }
    }

    /// Answers later requests with another route.
    pub fn set_route(&self, route: impl Fn(&mut Exchange) + Send + Sync + 'static) {
        self.state.route.with(|own| *own = Some(Arc::new(route)));
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The URL of `path`, which starts with a slash.
    pub fn url(&self, path: &str) -> String {
        format!("{}://{}{path}", self.scheme, self.address)
    }

    /// The requests so far, in order.
    pub fn requests(&self) -> Vec<Request> {
        self.state.log.with(|log| log.requests.clone())
    }

    /// Takes the requests so far out of the log, to keep a long run's memory flat.
    pub fn take_requests(&self) -> Vec<Request> {
        self.state.log.with(|log| std::mem::take(&mut log.requests))
    }

    /// How many connections were accepted.
    pub fn connections(&self) -> usize {
        self.state.log.with(|log| log.connections)
    }

    /// How many clients left in the middle of an exchange.
    pub fn hang_ups(&self) -> usize {
        self.state.log.with(|log| log.hang_ups)
    }

    /// The bytes of all bodies that routes have sent or begun to send.
    pub fn bytes_sent(&self) -> usize {
        self.state.log.with(|log| log.bytes_sent)
    }

    /// Blocks until there have been so many [`requests`](Self::requests).
    #[track_caller]
    pub fn wait_for_requests(&self, count: usize) {
        self.wait_for(count, "requests", |log| log.requests.len());
    }

    /// Blocks until there have been so many [`hang_ups`](Self::hang_ups).
    #[track_caller]
    pub fn wait_for_hang_ups(&self, count: usize) {
        self.wait_for(count, "hang-ups", |log| log.hang_ups);
    }

    #[track_caller]
    fn wait_for(&self, count: usize, what: &str, seen: fn(&Log) -> usize) {
        let log = &self.state.log;
        let came = log.wait(PATIENCE, |log| seen(log) >= count);
        assert!(came, "waited for {count} {what}, saw {}", log.with(|log| seen(log)));
    }
}

impl ServerState {
    fn accept(
        self: Arc<Self>,
        listener: &TcpListener,
        wrap: impl Fn(TcpStream) -> Box<dyn Stream>,
    ) {
        let mut sockets: Vec<Weak<TcpStream>> = Vec::new();
        let incoming = listener.incoming().take_while(|_| !self.is_closed.load(Ordering::SeqCst));
        for socket in incoming.flatten() {
            let Ok(twin) = socket.set_nodelay(true).and_then(|()| socket.try_clone()) else {
                continue;
            };
            let connection =
                Connection { socket: Arc::new(socket), stream: BufReader::new(wrap(twin)) };
            sockets.retain(|socket| socket.strong_count() > 0);
            sockets.push(Arc::downgrade(&connection.socket));
            let number = self.log.with(|log| {
                log.connections += 1;
                log.connections - 1
            });
            let own = self.clone();
            thread::spawn(move || own.converse(connection, number));
        }
        for socket in sockets.iter().filter_map(Weak::upgrade) {
            let _ = socket.shutdown(Shutdown::Both);
        }
    }

    fn converse(&self, mut connection: Connection, number: usize) {
        while let Some(mut request) = Request::read(&mut connection.stream) {
            // Taken before the request shows in the log, on which a test may change the route.
            let Some(route) = self.route.with(|route| route.clone()) else { return };
            self.log.with(|log| {
                request.index = log.requests.len();
                request.connection = number;
                log.requests.push(request.clone());
            });
            let mut exchange = Exchange::new(request, &mut connection, &self.log);
            route(&mut exchange);
            if !exchange.keeps_alive {
                return;
            }
        }
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.state.is_closed.store(true, Ordering::SeqCst);
        // The listener wakes only for a connection.
        if let (Ok(_), Some(listener)) = (TcpStream::connect(self.address), self.listener.take()) {
            let _ = listener.join();
        }
    }
}

impl fmt::Debug for Server {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Server({})", self.url(""))
    }
}
