use alight_core::{Body, ErrorKind, FetchRequest, Limits};
use alight_test_server::{Exchange, Server};

use super::client::{clients, noise};

const CHUNKED: (&str, &str) = ("Transfer-Encoding", "chunked");

#[test]
fn a_large_body_arrives_whole_with_its_length() {
    let server = Server::start(|x| x.ok(&noise(1, 3_000_000)));
    for client in clients() {
        let body = client.send(FetchRequest::new(server.url("/"))).unwrap();
        assert!(body.bytes() == noise(1, 3_000_000));
        assert_eq!(body.info().length, Some(3_000_000));
    }
}

#[test]
fn every_framing_is_read() {
    let responses: [&[u8]; 7] = [
        b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1;x=y\r\na\r\n2\r\nbc\r\n0\r\nTrailer: t\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Length: 99\r\nTransfer-Encoding: chunked\r\n\r\n3\r\nabc\r\n0\r\n\r\n",
        b"HTTP/1.0 200 OK\r\n\r\nabc",
        b"HTTP/1.1 200\nContent-Length: 3\n\nabc",
        b"HTTP/1.1 200 OK\r\nContent-Length: 3\r\nContent-Length: 3\r\n\r\nabc and more",
        b"HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc",
        b"HTTP/1.1 200 OK\r\nContent-Disposition: caf\xe9\r\nETag: \xff\r\nContent-Length: 3\r\n\r\nabc",
    ];
    for response in responses {
        let server = Server::start(move |x| _ = x.send(response));
        for client in clients() {
            assert_eq!(client.bytes(&server.url("/")), b"abc", "{}", response.escape_ascii());
        }
    }
}

#[test]
fn a_body_cut_short_is_truncated_and_temporary() {
    let cuts: [(_, &[u8]); 4] = [
        (("Content-Length", "10"), b"abc"),
        (("Content-Length", "10"), b""),
        (CHUNKED, b"3\r\nabc\r\n"),
        (CHUNKED, b"9\r\nabc"),
    ];
    for (header, bytes) in cuts {
        let server = Server::start(move |x| {
            x.head(200, &[header]);
            x.send(bytes);
        });
        for client in clients() {
            let error = client.error(&server.url("/"));
            assert_eq!(
                (error.kind(), error.is_temporary()),
                (ErrorKind::Truncated, true),
                "{error}"
            );
            assert!(error.message().contains("truncated"));
        }
    }
}

#[test]
fn a_reset_is_never_the_end_of_a_body() {
    let server = Server::start(|x| {
        x.head(200, &[]);
        x.send(&noise(1, 50_000));
        x.reset();
    });
    for client in clients() {
        assert!(client.error(&server.url("/")).is_temporary());
    }
}

#[test]
fn a_body_past_the_limit_is_cut_off_whether_declared_or_not() {
    let declared = |x: &mut Exchange| {
        x.head(200, &[("Content-Length", "10000000000")]);
        x.stall();
    };
    let endless = |x: &mut Exchange| {
        x.head(200, &[]);
        while x.send(&[0; 8192]) {}
    };
    let mut limits = Limits::default();
    limits.body_bytes = 100_000;
    for client in clients() {
        for server in [Server::start(declared), Server::start(endless)] {
            let outcome = client.run(&FetchRequest::new(server.url("/")), &mut Body::new(limits));
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Limit);
            server.wait_for_hang_ups(1);
        }
    }
}

#[test]
fn an_answer_that_is_not_http_is_a_network_error() {
    for answer in [&b""[..], b"SSH-2.0-nothing\r\n\r\n", b"HTTP/1.1 200 OK\r\nContent-Le"] {
        let server = Server::start(move |x| _ = x.send(answer));
        for client in clients() {
            assert_eq!(client.error(&server.url("/")).kind(), ErrorKind::Network);
        }
    }
}
