//! A process that is stopped for longer than its timeouts, as by Android's freezer or a debugger.

use std::env;
use std::process::{Command, Stdio};
use std::time::Duration;

use alight_test_server::{Gate, Server};

use super::client::{TRANSPORTS, clients_with};

const URL: &str = "ALIGHT_TEST_FROZEN_URL";
const TIMEOUT: Duration = Duration::from_secs(2);

#[test]
fn an_answer_that_came_meanwhile_is_no_timeout() {
    if let Ok(url) = env::var(URL) {
        return std::thread::scope(|scope| {
            for client in clients_with(|options| options.read_timeout = TIMEOUT) {
                let url = &url;
                scope.spawn(move || assert_eq!(client.bytes(url), b"picture"));
            }
        });
    }
    let frozen = Gate::new();
    let gate = frozen.clone();
    let server = Server::start(move |x| {
        x.hold(&gate);
        x.ok(b"picture");
    });
    let child = Command::new(env::current_exe().unwrap())
        .args(["--exact", "http::frozen::an_answer_that_came_meanwhile_is_no_timeout"])
        .env(URL, server.url("/"))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let signal = |name| {
        let command = format!("kill -{name} {}", child.id());
        assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
    };
    server.wait_for_requests(TRANSPORTS.len());
    signal("STOP");
    std::thread::sleep(TIMEOUT);
    frozen.open();
    std::thread::sleep(TIMEOUT / 4);
    signal("CONT");
    let said = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    assert!(said.contains("1 passed"), "{said}");
    assert_eq!(server.requests().len(), TRANSPORTS.len());
}
