use std::sync::Arc;
use std::time::Duration;

use alight::{CrossFade, Image};
use alight_egui::Picture;
use alight_test_server::{Gate, Server};
use egui::{Color32, Ui, vec2};

use crate::stage::{BLUE, RED, Stage, png, serve};

#[test]
fn the_placeholder_shows_at_once_and_the_picture_fades_in_over_it() {
    let (mut stage, gate) = (Stage::new(), Gate::new());
    let held = gate.clone();
    let server = Server::start(move |x| _ = x.hold(&held).then(|| x.ok(&png(300, 100, RED))));
    let show = |ui: &mut Ui| {
        let request = alight_egui::with(ui).load(server.url("/a.png")).center_crop();
        let fade = Arc::new(CrossFade::new(Duration::from_secs(3600)));
        let request = request.placeholder(Image::solid(BLUE.to_array())).transition(fade);
        ui.add(Picture::new(request).size([80.0, 40.0]))
    };
    stage.pass(show);
    assert_eq!((stage.drawn[0].colour, stage.drawn[0].rect.size()), (BLUE, vec2(80.0, 40.0)));

    gate.open();
    stage.until(show, |stage| stage.shows(RED));
    (0..5).for_each(|_| stage.pass(show));
    let [under, over] = &stage.drawn[..] else { panic!("drawn: {:?}", stage.drawn) };
    assert_eq!((under.colour, under.opacity, over.pixels), (BLUE, 255, [80, 40]));
    assert!(over.opacity < 20);
    assert_eq!(stage.alight.statistics().hits.memory, 0, "it was bound again");
}

#[test]
fn a_changed_request_never_shows_the_earlier_picture() {
    let (mut stage, red) = (Stage::new(), serve(png(40, 40, RED)));
    let silent = Server::start(|x| x.stall());
    let load = |server: &Server| stage.alight.application().load(server.url("/a.png"));
    let (first, other_source, other_shape) = (load(&red), load(&silent), load(&red).circle_crop());
    for next in [other_source, other_shape] {
        assert_eq!(stage.one(|ui| ui.add(Picture::new(first.clone()))).colour, RED);
        stage.pass(|ui| ui.add(Picture::new(next.clone())));
        assert!(stage.drawn.iter().all(|drawn| drawn.colour == Color32::TRANSPARENT));
    }
}

#[test]
fn widgets_that_show_one_picture_share_a_texture() {
    let (mut stage, server) = (Stage::new(), serve(png(40, 40, RED)));
    let url = server.url("/a.png");
    let show = |ui: &mut Ui| {
        (0..5).for_each(|_| {
            _ = ui.add(Picture::new(alight_egui::with(ui).load(&url)).size([20.0, 20.0]))
        })
    };
    stage.until(show, |stage| stage.drawn.len() == 5);
    assert_eq!((stage.textures.len(), stage.alight.statistics().requests), (1, 1));
}

#[test]
fn a_failed_load_shows_its_error_picture() {
    let (mut stage, server) = (Stage::new(), Server::start(|x| x.reply(404, &[], b"")));
    let request = stage.alight.application().load(server.url("/a.png"));
    let request = request.error(Image::solid(BLUE.to_array()));
    assert_eq!(stage.one(|ui| ui.add(Picture::new(request.clone()))).colour, BLUE);
}
