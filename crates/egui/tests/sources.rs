use std::sync::mpsc;

use alight::Alight;
use alight_test_server::PATIENCE;
use egui::Color32;
use image::codecs::gif::{GifEncoder, Repeat};

use crate::stage::{BLUE, RED, Stage, png, serve, sized};

fn gif(colours: [Color32; 2]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = GifEncoder::new(&mut file);
    encoder.set_repeat(Repeat::Infinite).unwrap();
    let frame = |colour: Color32| image::RgbaImage::from_pixel(8, 8, colour.to_array().into());
    encoder.encode_frames(colours.map(frame).map(image::Frame::new)).unwrap();
    drop(encoder);
    file
}

#[test]
fn an_animation_plays_from_a_url_and_from_bytes() {
    let server = serve(gif([RED, BLUE]));
    let from_bytes = egui::Image::from_bytes("bytes://a", gif([RED, BLUE]));
    for image in [egui::Image::new(server.url("/a.gif")), from_bytes] {
        let mut stage = Stage::new();
        for colour in [RED, BLUE, RED] {
            stage.until(|ui| ui.add(image.clone()), |stage| stage.shows(colour));
        }
    }
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn frames_do_not_pile_up_while_no_pass_runs() {
    let (mut stage, server) = (Stage::new(), serve(gif([RED, BLUE])));
    stage.one(|ui| ui.image(server.url("/a.gif")));
    // egui reports only the first request for a pass, so a target in step counts the frames.
    let (sender, frames) = mpsc::channel();
    let twin = alight::Slot::new();
    twin.on_change(move || _ = sender.send(()));
    stage.alight.application().load(server.url("/a.gif")).into_target(&twin);
    (0..10).for_each(|_| frames.recv_timeout(PATIENCE).unwrap());
    let bytes: usize =
        stage.ctx.loaders().texture.lock().iter().map(|loader| loader.byte_size()).sum();
    assert_eq!(bytes / (8 * 8 * 4), 2, "the frame on show, and the next");
}

#[test]
fn a_file_is_found_as_written_or_as_an_escaped_url() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a b.png"), png(4, 4, RED)).unwrap();
    std::fs::write(folder.path().join("50%25 #1.png"), png(4, 4, BLUE)).unwrap();
    for (name, colour) in [("a b.png", RED), ("a%20b.png", RED), ("50%25 #1.png", BLUE)] {
        let uri = format!("file://{}/{name}", folder.path().display());
        assert_eq!(Stage::new().one(|ui| ui.image(&uri)).colour, colour);
    }
}

#[test]
fn numbered_bytes_are_different_pictures() {
    let mut stage = Stage::new();
    stage.ctx.include_bytes("bytes://icon#1", png(4, 4, RED));
    stage.ctx.include_bytes("bytes://icon#2", png(4, 4, BLUE));
    let show = |ui: &mut egui::Ui| {
        ["bytes://icon#1", "bytes://icon#2"].map(|uri| ui.add(sized(uri, 9.0, 9.0)))
    };
    stage.until(show, |stage| stage.shows(RED) && stage.shows(BLUE));
}

#[test]
fn a_forgotten_picture_is_loaded_again() {
    let folder = tempfile::tempdir().unwrap();
    let mut stage = Stage::with(Alight::builder().disk_cache_dir(folder.path()));
    let server = serve(Vec::new());
    let url = server.url("/a.png");
    for colour in [RED, BLUE] {
        server.set_route(move |x| x.ok(&png(4, 4, colour)));
        stage.ctx.include_bytes("bytes://a", png(4, 4, colour));
        for uri in [url.as_str(), "bytes://a"] {
            assert_eq!(stage.one(|ui| ui.image(uri)).colour, colour);
            stage.ctx.forget_image(uri);
        }
    }
}

#[test]
fn the_next_run_finds_the_picture_on_disk() {
    let (folder, server) = (tempfile::tempdir().unwrap(), serve(png(40, 40, RED)));
    for _run in 0..2 {
        let mut stage = Stage::with(Alight::builder().disk_cache_dir(folder.path()));
        assert_eq!(stage.one(|ui| ui.image(server.url("/a.png"))).colour, RED);
        stage.alight.flush().wait().unwrap();
    }
    assert_eq!(server.requests().len(), 1);
}
