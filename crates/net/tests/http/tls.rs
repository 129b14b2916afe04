use std::net::TcpListener;
use std::time::Duration;

use alight_core::ErrorKind;
use alight_net::HttpOptions;
use alight_test_server::{Gate, Identity, Server};

use super::client::{TRANSPORTS, clients, clients_with, noise};

#[test]
fn an_extra_root_is_trusted_in_der_or_in_a_pem_bundle() {
    let identity = Identity::new("127.0.0.1");
    let server = Server::start_tls(&identity, |x| x.ok(&noise(1, 200_000)));
    let plain = {
        let location = server.url("/");
        Server::start(move |x| x.reply(301, &[("Location", &location)], b""))
    };
    for root in [identity.der.clone(), (Identity::new("other").pem + &identity.pem).into_bytes()] {
        for client in clients_with(|options| options.root_certificates.push(root)) {
            assert!(client.bytes(&plain.url("/")) == noise(1, 200_000));
        }
    }
}

#[test]
fn an_untrusted_certificate_or_one_for_another_name_is_refused_for_good() {
    let misnamed = Identity::new("elsewhere.example");
    for identity in [&Identity::new("127.0.0.1"), &misnamed] {
        let server = Server::start_tls(identity, |x| x.ok(b"picture"));
        for client in clients_with(|options| options.root_certificates.push(misnamed.der.clone())) {
            let error = client.error(&server.url("/"));
            assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::Tls, false), "{error}");
            assert!(error.message().contains("certificate"), "{error}");
        }
        assert!(server.requests().is_empty());
    }
}

#[test]
fn a_server_that_speaks_no_tls_is_an_error() {
    use std::io::{Read, Write};
    for client in clients() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("https://{}/", listener.local_addr().unwrap());
        std::thread::spawn(move || {
            let mut socket = listener.accept().unwrap().0;
            socket.read_exact(&mut [0])?;
            socket.write_all(b"HTTP/1.1 400 Bad Request\r\n\r\n")?;
            socket.read_to_end(&mut Vec::new())
        });
        assert_eq!(client.error(&url).kind(), ErrorKind::Tls);
    }
}

#[test]
fn a_handshake_without_an_answer_is_a_connect_timeout() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    for client in clients_with(|options| options.connect_timeout = Duration::from_millis(100)) {
        let error = client.error(&format!("https://{}/", listener.local_addr().unwrap()));
        assert_eq!(error.message(), "timed out: no connection within 100ms");
    }
}

#[test]
fn dropping_the_fetch_closes_a_secure_connection() {
    let identity = Identity::new("127.0.0.1");
    for client in clients_with(|options| {
        options.root_certificates.push(identity.der.clone());
        options.read_timeout = Duration::MAX;
    }) {
        let reached = Gate::new();
        let gate = reached.clone();
        let server = Server::start_tls(&identity, move |x| {
            gate.open();
            x.stall();
        });
        client.abandon(&server.url("/"), &reached);
        server.wait_for_hang_ups(1);
    }
}

#[test]
fn a_root_that_is_no_certificate_is_refused_at_once() {
    let mut options = HttpOptions::default();
    options.root_certificates = vec![Identity::new("a").der, b"junk".into()];
    for (_, make) in TRANSPORTS {
        let error = make(&options).err().unwrap();
        assert_eq!(error.message(), "root_certificates[1] is not a certificate in PEM or DER");
    }
}

#[test]
fn closing_without_ending_tls_ends_only_a_body_that_has_no_length() {
    let identity = Identity::new("127.0.0.1");
    let server = Server::start_tls(&identity, |x| {
        let name = x.path[1..].to_owned();
        x.head(200, &[(&name, "9")]);
        x.send(b"abc");
    });
    for client in clients_with(|options| options.root_certificates.push(identity.der.clone())) {
        assert_eq!(client.bytes(&server.url("/Age")), b"abc");
        assert_eq!(client.error(&server.url("/Content-Length")).kind(), ErrorKind::Truncated);
    }
}

#[test]
fn a_trusted_certificate_may_call_itself_an_authority_but_its_names_and_dates_count() {
    let authority = Identity::authority;
    let twin = authority("127.0.0.1", 2000..2999);
    for (identity, is_trusted, refusal) in [
        (authority("127.0.0.1", 2000..2999), true, None),
        (authority("127.0.0.1", 2000..2999), false, Some("certificate")),
        (authority("elsewhere.example", 2000..2999), true, Some("not valid for name")),
        (authority("127.0.0.1", 2000..2001), true, Some("expired")),
        (authority("127.0.0.1", 2998..2999), true, Some("not valid yet")),
    ] {
        let server = Server::start_tls(&identity, |x| x.ok(b"picture"));
        let root = if is_trusted { identity.der } else { twin.der.clone() };
        for client in clients_with(|options| options.root_certificates.push(root)) {
            let Some(words) = refusal else {
                assert_eq!(client.bytes(&server.url("/")), b"picture");
                continue;
            };
            let error = client.error(&server.url("/"));
            assert!(error.kind() == ErrorKind::Tls && error.message().contains(words), "{error}");
        }
    }
}

#[cfg(feature = "rustls-023")]
#[test]
fn a_rustls_configuration_of_ones_own_decides_alone() {
    let pinned = Identity::new("127.0.0.1");
    let mut roots = rustls::RootCertStore::empty();
    roots.add(pinned.der.clone().into()).unwrap();
    let config =
        rustls::ClientConfig::builder_with_provider(pinned.config.crypto_provider().clone());
    let config =
        config.with_safe_default_protocol_versions().unwrap().with_root_certificates(roots);
    let mut options = HttpOptions::default();
    options.set_rustls_023(config.with_no_client_auth().into());
    let server = Server::start_tls(&pinned, |x| x.ok(b"picture"));
    let stranger = Server::start_tls(&Identity::new("127.0.0.1"), |x| x.ok(b"picture"));
    for client in clients_with(|own| own.clone_from(&options)) {
        assert_eq!(client.bytes(&server.url("/")), b"picture");
        assert_eq!(client.error(&stranger.url("/")).kind(), ErrorKind::Tls);
    }
    options.root_certificates.push(pinned.der);
    for (_, make) in TRANSPORTS {
        assert_eq!(make(&options).err().unwrap().kind(), ErrorKind::InvalidInput);
    }
}
