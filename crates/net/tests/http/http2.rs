//! What only reqwest speaks.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use alight_core::{Body, ErrorKind, FetchRequest, Fetcher};
use alight_test_server::{Identity, PATIENCE};
use futures_executor::block_on;
use futures_util::future::join_all;
use h2::Reason;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::Mutex;
use tokio_rustls::TlsAcceptor;

use super::client::{Client, clients_with};

const TIMEOUT: Duration = Duration::from_secs(1);

/// Sends a byte at a time for twice the timeout, while the next such response waits its turn.
async fn trickle(mut respond: h2::server::SendResponse<&'static [u8]>, turn: Arc<Mutex<()>>) {
    let _turn = turn.lock().await;
    let mut body = respond.send_response(http::Response::new(()), false).unwrap();
    for left in (0..40).rev() {
        body.send_data(b".", left == 0).unwrap();
        tokio::time::sleep(TIMEOUT / 20).await;
    }
}

/// Most answers are the name of the protocol that carried them.
async fn answer(acceptor: TlsAcceptor, socket: TcpStream, is_first: bool) {
    let mut stream = acceptor.accept(socket).await.unwrap();
    if stream.get_ref().1.alpn_protocol() != Some(b"h2") {
        let mut lines = BufReader::new(&mut stream).lines();
        while !lines.next_line().await.unwrap().unwrap().is_empty() {}
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nh1").await.unwrap();
        return stream.shutdown().await.unwrap();
    }
    let mut connection = h2::server::Builder::new().handshake(stream).await.unwrap();
    let turn = Arc::new(Mutex::new(()));
    let mut unanswered = Vec::new();
    while let Some(Ok((request, mut respond))) = connection.accept().await {
        let policy_length = match request.uri().path() {
            "/old" => {
                respond.send_reset(Reason::HTTP_1_1_REQUIRED);
                continue;
            }
            "/slow" => {
                tokio::spawn(trickle(respond, turn.clone()));
                continue;
            }
            "/stall" if is_first => {
                unanswered.push(respond);
                if unanswered.len() == 20 {
                    return;
                }
                continue;
            }
            "/wordy" => 40_000,
            _ => 1,
        };
        let head = http::Response::builder().header("x-policy", "a".repeat(policy_length));
        let mut body = respond.send_response(head.body(()).unwrap(), false).unwrap();
        body.send_data(b"h2", true).unwrap();
    }
}

/// Also gives the count of connections.
fn client_and_origin() -> (Client, String, Arc<AtomicUsize>) {
    let connections = Arc::new(AtomicUsize::new(0));
    let count = connections.clone();
    let identity = Identity::new("127.0.0.1");
    let mut config = (*identity.config).clone();
    config.alpn_protocols = vec![b"h2".into(), b"http/1.1".into()];
    let acceptor = TlsAcceptor::from(Arc::new(config));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let origin = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        runtime.block_on(async {
            while let Ok((socket, _)) = listener.accept().await {
                let is_first = count.fetch_add(1, Ordering::SeqCst) == 0;
                tokio::spawn(answer(acceptor.clone(), socket, is_first));
            }
        });
    });
    let mut clients = clients_with(|options| options.root_certificates.push(identity.der));
    (clients.next().unwrap(), origin, connections)
}

#[test]
fn http2_is_used_even_for_long_headers() {
    let (client, origin, _) = client_and_origin();
    assert_eq!(["/", "/wordy"].map(|path| client.bytes(&(origin.clone() + path))), [b"h2"; 2]);
}

#[test]
fn a_server_that_demands_http1_gets_it() {
    let (client, origin, _) = client_and_origin();
    assert_eq!(client.bytes(&(origin + "/old")), b"h1");
}

/// The lengths of so many bodies, all asked for at once.
fn at_once(client: &Client, url: &str, count: usize, timeout: Duration) -> Vec<usize> {
    let fetch = async |_| {
        let request = FetchRequest::new(url).with_timeout(Some(timeout));
        let mut body = Body::default();
        client.0.fetch(&request, &mut body).await.unwrap();
        body.bytes().len()
    };
    block_on(join_all((0..count).map(fetch)))
}

#[test]
fn requests_that_start_together_share_one_connection_and_one_successor() {
    let (client, origin, connections) = client_and_origin();
    assert_eq!(at_once(&client, &format!("{origin}/"), 20, PATIENCE), [2; 20]);
    assert_eq!(connections.load(Ordering::SeqCst), 1);
    // The server drops the connection under them all.
    assert_eq!(at_once(&client, &format!("{origin}/stall"), 20, PATIENCE), [2; 20]);
    assert_eq!(connections.load(Ordering::SeqCst), 2);
}

#[test]
fn a_stream_that_waits_its_turn_does_not_time_out() {
    let (client, origin, _) = client_and_origin();
    client.bytes(&origin);
    assert_eq!(at_once(&client, &format!("{origin}/slow"), 2, TIMEOUT), [40; 2]);
}

#[test]
fn later_traffic_does_not_keep_a_stalled_stream_alive() {
    let (client, origin, _) = client_and_origin();
    client.bytes(&origin);
    let stalled = FetchRequest::new(format!("{origin}/stall")).with_timeout(Some(TIMEOUT / 4));
    std::thread::scope(|scope| {
        let stalled = scope.spawn(|| client.send(stalled).unwrap_err());
        alight_test_server::eventually(|| client.bytes(&origin) == b"h2" && stalled.is_finished());
        assert_eq!(stalled.join().unwrap().kind(), ErrorKind::Timeout);
    });
}
