//! The `TokenRefresh` interceptor.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use alight_core::{Body, Error, ErrorKind, FetchRequest, Fetcher, async_trait};
use alight_net::{HttpFetcher, HttpOptions, TokenRefresh, TokenSource};
use alight_test_server::{Server, eventually};
use futures_channel::oneshot;
use futures_util::FutureExt;

use super::client::{Client, TRANSPORTS};

/// Its token is the count of refreshes that succeeded. The test decides when and how the first ends.
struct Session {
    token: AtomicU32,
    calls: AtomicU32,
    first_outcome: Mutex<Option<oneshot::Receiver<Result<(), Error>>>>,
}

#[async_trait]
impl TokenSource for Session {
    fn token(&self) -> Option<String> {
        Some(self.token.load(Ordering::SeqCst).to_string())
    }

    async fn refresh(&self) -> Result<(), Error> {
        self.calls.fetch_add(1, Ordering::SeqCst);
        let first = self.first_outcome.lock().unwrap().take();
        if let Some(outcome) = first {
            outcome.await.unwrap()?;
        }
        self.token.fetch_add(1, Ordering::SeqCst);
        Ok(())
    }
}

struct App {
    client: Client,
    server: Server,
    session: Arc<Session>,
    end_refresh: oneshot::Sender<Result<(), Error>>,
}

fn apps() -> impl Iterator<Item = App> {
    TRANSPORTS.iter().map(|(_, make)| {
        let server = Server::start(|x| match (x.header("authorization"), &*x.path) {
            (Some("Bearer 1"), "/") => x.ok(b"picture"),
            _ => x.reply(401, &[], b"expired"),
        });
        let (end_refresh, outcome) = oneshot::channel();
        let first_outcome = Some(outcome).into();
        let session = Arc::new(Session { token: 0.into(), calls: 0.into(), first_outcome });
        let mut options = HttpOptions::default();
        options.add_interceptor(Arc::new(
            TokenRefresh::new(&server.url(""), session.clone()).unwrap(),
        ));
        let client = Client(HttpFetcher::new(make(&options).unwrap(), &options));
        App { client, server, session, end_refresh }
    })
}

#[test]
fn one_refresh_serves_or_fails_every_load_that_was_refused() {
    for outcome in [Ok(()), Err(Error::new(ErrorKind::Other, "signed out"))] {
        for App { client, server, session, end_refresh } in apps() {
            let load = || client.send(FetchRequest::new(server.url("/"))).map(drop);
            std::thread::scope(|scope| {
                let loads = [(); 8].map(|()| scope.spawn(load));
                server.wait_for_requests(8);
                end_refresh.send(outcome.clone()).unwrap();
                for load in loads {
                    assert_eq!(format!("{:?}", load.join().unwrap()), format!("{outcome:?}"));
                }
            });
            assert_eq!(session.calls.load(Ordering::SeqCst), 1);
            load().expect("a failed refresh is not remembered");
        }
    }
}

#[test]
fn a_refresh_outlives_the_load_that_began_it() {
    for App { client, server, session, end_refresh } in apps() {
        let request = FetchRequest::new(server.url("/"));
        let mut body = Body::default();
        let mut first = client.0.fetch(&request, &mut body);
        eventually(|| {
            (&mut first).now_or_never().is_none() && session.calls.load(Ordering::SeqCst) == 1
        });
        drop(first);
        end_refresh.send(Ok(())).unwrap();
        assert_eq!(client.bytes(&server.url("/")), b"picture");
        assert_eq!(session.calls.load(Ordering::SeqCst), 1);
    }
}

#[test]
fn a_second_refusal_is_final_and_the_token_stays_with_its_origin() {
    for App { client, server, session, end_refresh } in apps() {
        end_refresh.send(Ok(())).unwrap();
        assert_eq!(client.error(&server.url("/forbidden")).status(), Some(401));
        assert_eq!(server.requests().len(), 2);
        let storage = Server::start(|x| x.reply(401, &[], b""));
        let location = storage.url("/");
        server.set_route(move |x| x.reply(302, &[("Location", &location)], b""));
        assert_eq!(client.error(&server.url("/")).status(), Some(401));
        assert_eq!(storage.requests()[0].header("authorization"), None);
        assert_eq!(session.calls.load(Ordering::SeqCst), 1);
    }
}
