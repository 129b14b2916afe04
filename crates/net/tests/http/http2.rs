//! What only reqwest speaks.

use std::sync::Arc;

use alight_test_server::Identity;
use h2::Reason;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio_rustls::TlsAcceptor;

use super::client::{Client, clients_with};

/// Each answer is the name of the protocol that carried it.
async fn answer(acceptor: TlsAcceptor, socket: TcpStream) {
    let mut stream = acceptor.accept(socket).await.unwrap();
    if stream.get_ref().1.alpn_protocol() != Some(b"h2") {
        let mut lines = BufReader::new(&mut stream).lines();
        while !lines.next_line().await.unwrap().unwrap().is_empty() {}
        stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nh1").await.unwrap();
        return stream.shutdown().await.unwrap();
    }
    let mut connection = h2::server::handshake(stream).await.unwrap();
    while let Some(Ok((request, mut respond))) = connection.accept().await {
        let policy_length = match request.uri().path() {
            "/old" => {
                respond.send_reset(Reason::HTTP_1_1_REQUIRED);
                continue;
            }
            "/wordy" => 40_000,
            _ => 1,
        };
        let head = http::Response::builder().header("x-policy", "a".repeat(policy_length));
        let mut body = respond.send_response(head.body(()).unwrap(), false).unwrap();
        body.send_data("h2".into(), true).unwrap();
    }
}

fn client_and_origin() -> (Client, String) {
    let identity = Identity::new("127.0.0.1");
    let mut config = (*identity.config).clone();
    config.alpn_protocols = vec![b"h2".into(), b"http/1.1".into()];
    let acceptor = TlsAcceptor::from(Arc::new(config));
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build().unwrap();
    let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
    let origin = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        runtime.block_on(async {
            while let Ok((socket, _)) = listener.accept().await {
                tokio::spawn(answer(acceptor.clone(), socket));
            }
        });
    });
    let mut clients = clients_with(|options| options.root_certificates.push(identity.der));
    (clients.next().unwrap(), origin)
}

#[test]
fn http2_is_used_even_for_long_headers() {
    let (client, origin) = client_and_origin();
    assert_eq!(["/", "/wordy"].map(|path| client.bytes(&(origin.clone() + path))), [b"h2"; 2]);
}

#[test]
fn a_server_that_demands_http1_gets_it() {
    let (client, origin) = client_and_origin();
    assert_eq!(client.bytes(&(origin + "/old")), b"h1");
}
