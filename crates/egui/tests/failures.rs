use std::cell::RefCell;
use std::sync::Arc;

use alight::SlotStatus;
use alight_egui::Picture;
use alight_test_server::Server;
use egui::load::{ImageLoadResult, ImageLoader, ImagePoll, LoadError};
use egui::{ColorImage, Context, SizeHint};

use crate::stage::{BLUE, RED, Stage, png, serve, sized};

fn error_of(stage: &mut Stage, uri: &str) -> String {
    let error = RefCell::new(None);
    let ask = |ui: &mut egui::Ui| {
        error.replace(egui::Image::new(uri).load_for_size(ui, ui.available_size()).err())
    };
    stage.until(ask, |_| error.borrow().is_some());
    let Some(LoadError::Loading(message)) = error.take() else { panic!("{uri} was passed on") };
    message
}

#[test]
fn only_a_temporary_failure_is_retried_when_the_network_returns() {
    for (status, is_retried) in [(503, true), (404, false)] {
        let (mut stage, server) = (Stage::new(), Server::start(move |x| x.reply(status, &[], b"")));
        let url = server.url("/a.png");
        assert!(error_of(&mut stage, &url).contains(&status.to_string()));
        (0..30).for_each(|_| stage.pass(|ui| ui.image(&url)));
        assert_eq!(stage.alight.statistics().fetches, 1);

        server.set_route(|x| x.ok(&png(4, 4, RED)));
        stage.alight.connectivity().reconnect();
        match is_retried {
            true => assert_eq!(stage.one(|ui| ui.image(&url)).colour, RED),
            false => assert_eq!(stage.alight.statistics().jobs, 0),
        }
    }
}

#[test]
fn a_bad_uri_gets_an_error_that_names_it() {
    assert!(error_of(&mut Stage::new(), "gopher://a/b.png").contains("gopher"));
    assert!(error_of(&mut Stage::new(), "file://missing.png").contains("missing.png"));
    assert!(error_of(&mut Stage::new(), "bytes://missing").contains("include_bytes"));
}

#[test]
fn a_widget_without_a_loader_says_what_to_call() {
    let output = egui::Context::default().run_ui(egui::RawInput::default(), |ui| {
        let status = Picture::new(alight_egui::with(ui).load("data:,")).paint_at(ui, ui.max_rect());
        assert!(matches!(status, SlotStatus::Failed(error) if error.message().contains("install")));
        crate::stage::exit(ui);
    });
    output.drop_without_applying_deltas();
}

/// Stands for a loader of a format that alight lacks.
struct AlwaysBlue;

impl ImageLoader for AlwaysBlue {
    fn id(&self) -> &str {
        "always blue"
    }

    fn load(&self, _: &Context, _: &str, _: SizeHint) -> ImageLoadResult {
        Ok(ImagePoll::Ready { image: Arc::new(ColorImage::filled([1, 1], BLUE)) })
    }

    fn forget(&self, _: &str) {}

    fn forget_all(&self) {}

    fn byte_size(&self) -> usize {
        0
    }
}

#[test]
fn another_loaders_format_is_handed_on_without_asking_again_until_it_is_forgotten() {
    let (mut stage, server) = (Stage::new(), serve(b"II*\0\x08\0\0\0 a TIFF file".to_vec()));
    stage.ctx.add_image_loader(Arc::new(AlwaysBlue));
    let url = server.url("/a.tif");
    assert_eq!(stage.one(|ui| ui.add(sized(&url, 9.0, 9.0))).colour, BLUE);
    stage.pass(|_| ());
    stage.pass(|ui| ui.add(sized(&url, 50.0, 50.0)));
    assert!(stage.shows(BLUE) && stage.alight.statistics().fetches == 1);

    server.set_route(|x| x.ok(&png(4, 4, RED)));
    stage.ctx.forget_image(&url);
    stage.until(|ui| ui.add(sized(&url, 9.0, 9.0)), |stage| stage.shows(RED));
}
