use std::process::{Child, Command};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use alight_test_server::{Server, eventually};

use crate::system::{red_jpeg, run};

struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

#[test]
#[ignore = "needs a display with a window manager"]
fn a_minimised_gallery_downloads_nothing_and_goes_on_when_restored() {
    let (file, is_slow) = (red_jpeg(), Arc::new(AtomicBool::new(true)));
    let (length, trickles) = (file.len(), is_slow.clone());
    let server = Server::start(move |x| {
        for piece in x.serve_head("\"red\"", &[], &file).chunks(10) {
            if !x.send(piece) {
                return;
            }
            if trickles.load(Ordering::Relaxed) {
                std::thread::sleep(Duration::from_millis(30));
            }
        }
    });
    let cache = tempfile::tempdir().unwrap();
    let mut command = Command::new(crate::GALLERY);
    command.arg(server.url("/red.jpg")).env("XDG_CACHE_HOME", cache.path());
    let gallery = Running(command.spawn().unwrap());
    eventually(|| server.bytes_sent() > 100);
    let window =
        run(&format!("timeout 30 xdotool search --sync --onlyvisible --pid {}", gallery.0.id()));
    // `None` while the window cannot be read, as before it is mapped.
    let first_tile_is_red = || {
        let line = format!("-window {window} -crop 1x1+100+150 -format %[fx:r>0.9&&g<0.1] info:");
        let output = Command::new("import").args(line.split(' ')).output().unwrap();
        output.status.success().then(|| output.stdout == b"1")
    };
    eventually(|| first_tile_is_red().is_some());
    assert_eq!(first_tile_is_red(), Some(false));

    run(&format!("xdotool windowminimize {window}"));
    eventually(|| server.hang_ups() == server.requests().len());
    let (sent, requests) = (server.bytes_sent(), server.requests().len());
    // Nothing can signal that nothing happens.
    std::thread::sleep(Duration::from_secs(2));
    assert_eq!((server.bytes_sent(), server.requests().len()), (sent, requests));
    assert!(sent < length);

    is_slow.store(false, Ordering::Relaxed);
    run(&format!("timeout 30 xdotool windowactivate --sync {window}"));
    server.wait_for_requests(requests + 1);
    assert!(server.requests()[requests].range_start().is_some_and(|start| start > 0));
    eventually(|| first_tile_is_red() == Some(true));
    eventually(|| cache.path().join("alight-gallery").is_dir());
}
