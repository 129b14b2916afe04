use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use alight::{Error, ErrorKind, Header, HeaderProvider, Source, async_trait};
use alight_test_server::{Gate, PATIENCE, Server};

use crate::loopback::{apps, number, png};

struct Account(&'static str, AtomicU32);

#[async_trait]
impl HeaderProvider for Account {
    fn identity(&self) -> String {
        self.0.into()
    }

    async fn headers(&self, _: &Source) -> Result<Vec<Header>, Error> {
        let serial = self.1.fetch_add(1, Ordering::Relaxed);
        Ok(vec![Header::new("Authorization", format!("{}-{serial}", self.0))])
    }
}

#[test]
fn a_provider_gives_each_download_a_new_token_and_each_account_its_own_cache() {
    for app in apps() {
        let server = Server::start(|x| x.ok(&png(x.index as u8)));
        let [ann, bob] = ["ann", "bob"].map(|name| Arc::new(Account(name, AtomicU32::new(0))));
        let loads = [(&ann, "/a"), (&ann, "/a"), (&bob, "/a"), (&ann, "/b")];
        let numbers = loads.map(|(account, path)| {
            number(app.once(&server.url(path), |request| request.header_provider(account.clone())))
        });
        assert_eq!(numbers, [0, 0, 1, 2]);
        let requests = server.requests();
        let tokens: Vec<_> =
            requests.iter().filter_map(|request| request.header("authorization")).collect();
        assert_eq!(tokens, ["ann-0", "bob-0", "ann-1"]);
    }
}

#[test]
fn an_expired_token_does_not_fail_a_good_one_under_the_same_cache_key() {
    for app in apps() {
        let gate = Gate::new();
        let held = gate.clone();
        let server = Server::start(move |x| {
            if x.header("authorization") == Some("good") {
                x.ok(&png(1))
            } else if x.hold(&held) {
                x.reply(401, &[], b"")
            }
        });
        let alight = app.start();
        let avatar = alight.application().load(server.url("/")).cache_key("avatar");
        let with_token = |token| avatar.clone().header(("Authorization", token)).submit();
        let _expired = with_token("expired");
        server.wait_for_requests(1);
        let good = with_token("good");
        gate.open();
        assert_eq!((number(good.wait_timeout(PATIENCE)), server.requests().len()), (1, 2));
    }
}

#[test]
fn headers_are_part_of_the_key_and_no_secret_reaches_the_disk() {
    for app in apps() {
        let server =
            Server::start(|x| x.serve("\"1\"", &[("Set-Cookie", "s3cret")], &png(x.index as u8)));
        let url = format!("http://me:s3cret@{}/s3cret.png?token=s3cret", server.address());
        let headers = [("X-Key", "s3cret-1"), ("X-Key", "s3cret-2"), ("x-key", "s3cret-1")];
        assert_eq!(
            headers.map(|header| number(app.once(&url, |request| request.header(header)))),
            [0, 1, 0]
        );
        let stored: Vec<u8> = app.files().iter().flat_map(|file| fs::read(file).unwrap()).collect();
        assert!(stored.len() > png(0).len() && !stored.windows(6).any(|bytes| bytes == b"s3cret"));
    }
}

#[test]
fn a_header_cannot_inject_another_even_from_a_provider() {
    let server = Server::start(|x| x.ok(&png(1)));
    for app in apps() {
        let account = Arc::new(Account("ann\r\nX-Admin: 1", AtomicU32::new(0)));
        let error =
            app.once(&server.url("/"), |request| request.header_provider(account)).unwrap_err();
        assert_eq!((error.kind(), server.connections()), (ErrorKind::InvalidInput, 0));
    }
}

#[test]
fn an_error_names_the_source_without_its_secrets() {
    let server = Server::start(|x| x.reply(404, &[], b""));
    for app in apps() {
        let url = format!("http://me:s3cret@{}/my 猫.png?token=s3cret", server.address());
        let error = app.once(&url, |request| request).unwrap_err();
        assert_eq!(error.to_string(), server.url("/my 猫.png: the server answered 404 Not Found"));
        assert_eq!(server.take_requests()[0].path, "/my%20%E7%8C%AB.png?token=s3cret");
    }
}

#[cfg(feature = "webp")]
#[test]
fn accept_names_the_formats_of_the_decoders() {
    let server = Server::start(|x| x.ok(&png(1)));
    for app in apps() {
        app.once(&server.url("/"), |request| request).unwrap();
        let accept = server.take_requests()[0].header("accept").unwrap().to_owned();
        assert!(accept.contains("image/webp,") && !accept.contains("image/*"), "{accept}");
    }
}

#[test]
fn vary_is_honoured_for_a_header_that_is_not_in_the_key() {
    for app in apps() {
        let server = Server::start(|x| {
            let picture = png(x.header("referer").unwrap().parse().unwrap());
            x.reply(200, &[("Cache-Control", "max-age=3600"), ("Vary", "Referer")], &picture);
        });
        let from =
            |page| number(app.once(&server.url("/"), |request| request.header(("Referer", page))));
        assert_eq!(["1", "1", "2", "2"].map(from), [1, 1, 2, 2]);
        assert_eq!(server.requests().len(), 2);
    }
}

#[test]
fn a_temporary_redirect_is_asked_each_time_and_its_target_once() {
    for app in apps() {
        let server = Server::start(|x| match x.path[1..].parse() {
            Ok(number) => x.ok(&png(number)),
            Err(_) => x.reply(302, &[("Location", if x.index < 3 { "/1" } else { "/2" })], b""),
        });
        let loads = [(); 3].map(|()| number(app.once(&server.url("/avatar"), |request| request)));
        assert_eq!((loads, server.requests().len()), ([1, 1, 2], 5));
    }
}
