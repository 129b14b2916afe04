use alight_egui::Picture;
use egui::{Rect, pos2, vec2};

use crate::stage::{RED, Stage, png, serve, sized};

#[test]
fn a_picture_is_decoded_at_the_size_shown_times_the_display_scale() {
    let (mut stage, server) = (Stage::new(), serve(png(600, 300, RED)));
    stage.window().native_pixels_per_point = Some(2.0);
    let url = server.url("/a.png");
    let drawn = stage.one(|ui| ui.add(sized(&url, 100.0, 100.0)));
    assert_eq!(
        (drawn.pixels, drawn.rect.size(), drawn.colour),
        ([200, 100], vec2(100.0, 50.0), RED)
    );
}

#[test]
fn a_stretched_picture_has_pixels_for_both_sides() {
    let (mut stage, server) = (Stage::new(), serve(png(800, 200, RED)));
    let (url, rect) = (server.url("/a.png"), Rect::from_min_max(pos2(0.0, 0.0), pos2(50.0, 50.0)));
    assert_eq!(stage.one(|ui| egui::Image::new(&url).paint_at(ui, rect)).pixels, [200, 50]);
}

#[test]
fn a_fraction_of_the_original_size_keeps_its_layout_and_sheds_pixels() {
    let (mut stage, server) = (Stage::new(), serve(png(400, 200, RED)));
    let url = server.url("/a.png");
    let show = |ui: &mut egui::Ui| ui.add(egui::Image::new(&url).fit_to_original_size(0.25));
    assert_eq!(stage.one(show).rect.size(), vec2(100.0, 50.0));
    stage.until(show, |stage| stage.drawn[0].pixels == [100, 50]);
    assert_eq!(stage.drawn[0].rect.size(), vec2(100.0, 50.0));
}

#[test]
fn a_picture_larger_than_the_largest_texture_is_scaled_to_fit() {
    let server = serve(png(4096, 8, RED));
    let url = server.url("/wide.png");
    let mut stage = Stage::new();
    stage.input.max_texture_side = Some(1024);
    assert_eq!(
        stage.one(|ui| ui.add(egui::Image::new(&url).fit_to_original_size(1.0))).pixels,
        [1024, 2]
    );
    let drawn =
        stage.one(|ui| ui.add(Picture::new(alight_egui::with(ui).load(&url).original_size())));
    assert_eq!((drawn.pixels, drawn.colour), ([1024, 2], RED));
}

#[test]
fn resizing_neither_flickers_nor_decodes_each_frame() {
    let (mut stage, server) = (Stage::new(), serve(png(400, 400, RED)));
    let (plain, cropped) = (server.url("/plain.png"), server.url("/cropped.png"));
    let show = |side: f32| {
        let (plain, cropped) = (&plain, &cropped);
        move |ui: &mut egui::Ui| {
            ui.add(sized(plain, side, side));
            let request = alight_egui::with(ui).load(cropped).center_crop();
            ui.add(Picture::new(request).size([side, side]))
        }
    };
    stage.until(show(50.0), |stage| stage.drawn.len() == 2);
    for side in 51..150 {
        stage.pass(show(side as f32));
        assert!(
            stage.drawn.len() == 2 && stage.drawn.iter().all(|d| d.rect.width() == side as f32)
        );
    }
    assert_eq!((stage.decodes(), stage.alight.statistics().jobs), (2, 0));

    stage.until(show(150.0), |stage| {
        assert_eq!(stage.drawn.len(), 2);
        stage.drawn.iter().all(|drawn| drawn.pixels == [150, 150])
    });
    assert_eq!((stage.decodes(), stage.textures.len()), (4, 2));
}

#[test]
fn one_picture_at_two_sizes_gets_both_and_a_small_one_is_decoded_once() {
    for (side, pixels, decodes) in [(400, [20, 200], 2), (10, [10, 10], 1)] {
        let (mut stage, server) = (Stage::new(), serve(png(side, side, RED)));
        let url = server.url("/a.png");
        let show = |ui: &mut egui::Ui| [20.0, 200.0].map(|side| ui.add(sized(&url, side, side)));
        stage.until(show, |stage| stage.drawn.iter().map(|drawn| drawn.pixels[0]).eq(pixels));
        (0..30).for_each(|_| stage.pass(show));
        assert_eq!((stage.decodes(), stage.alight.statistics().jobs), (decodes, 0));
    }
}
