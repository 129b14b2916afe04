use alight::{Alight, MemoryBudget};
use alight_test_server::{Server, eventually};
use egui::{ScrollArea, Ui};

use crate::stage::{RED, Stage, png, serve, sized};

/// Every row is laid out in each pass, as in most egui programs. Four of them fill the window.
fn list(server: &Server, top_row: usize) -> impl FnMut(&mut Ui) {
    move |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().vertical_scroll_offset(top_row as f32 * 100.0 + 10.0).show(
            ui,
            |ui| {
                (0..200).for_each(|row| {
                    _ = ui.add(sized(&server.url(&format!("/{row}")), 100.0, 100.0))
                });
            },
        );
    }
}

fn rows_asked(server: &Server) -> Vec<usize> {
    server.requests().iter().map(|request| request.path[1..].parse().unwrap()).collect()
}

#[test]
fn visible_rows_load_first_near_ones_next_and_far_ones_never() {
    for splits_passes in [false, true] {
        let mut stage = Stage::with(Alight::builder().max_downloads_per_origin(1));
        stage.splits_passes = splits_passes;
        let server = serve(png(100, 100, RED));
        stage.until(list(&server, 100), |stage| stage.textures.len() == 9);
        assert_eq!(rows_asked(&server), [100, 101, 102, 103, 104, 98, 99, 105, 106][..]);
        assert_eq!(stage.alight.statistics().requests, 9);
        stage.until(|_| (), |stage| stage.textures.is_empty());
    }
}

#[test]
fn a_download_that_scrolls_away_is_cancelled() {
    let (mut stage, server) = (Stage::new(), Server::start(|x| x.stall()));
    stage.pass(list(&server, 0));
    server.wait_for_requests(6);
    stage.pass(list(&server, 100));
    server.wait_for_hang_ups(6);
    eventually(|| rows_asked(&server).contains(&100));
}

#[test]
fn memory_and_textures_level_off_over_a_long_scroll() {
    const PICTURE: usize = 100 * 100 * 4;
    let mut budget = MemoryBudget::default();
    budget.cache_bytes = 10 * PICTURE;
    let mut stage = Stage::with(Alight::builder().memory_budget(budget));
    let server = serve(png(100, 100, RED));
    for top_row in (4..100).step_by(4) {
        stage.until(list(&server, top_row), |stage| {
            stage.drawn.len() == 5 && stage.textures.len() == 9
        });
        assert!(stage.alight.statistics().memory.cached_bytes <= budget.cache_bytes);
    }
    stage.until(|_| (), |stage| stage.textures.is_empty());
    // A slot that is waking egui at this moment lives until that call returns.
    eventually(|| stage.alight.statistics().requests == 0);
}

#[test]
fn a_picture_that_returns_from_memory_shows_in_the_same_pass() {
    let (mut stage, server) = (Stage::new(), serve(png(100, 100, RED)));
    let url = server.url("/a.png");
    stage.one(|ui| ui.add(sized(&url, 50.0, 50.0)));
    stage.until(|_| (), |stage| stage.textures.is_empty());
    stage.pass(|ui| ui.add(sized(&url, 50.0, 50.0)));
    assert!(stage.shows(RED));
    assert_eq!(server.requests().len(), 1);
}

#[test]
fn a_background_behind_scrolled_content_loads() {
    let (mut stage, server) = (Stage::new(), serve(png(10, 10, RED)));
    let url = server.url("/a.png");
    stage.one(|ui| {
        ScrollArea::vertical().vertical_scroll_offset(5000.0).show(ui, |ui| {
            egui::Image::new(&url).paint_at(ui, ui.clip_rect());
            (0..100).for_each(|_| {
                _ = ui.allocate_response([100.0, 100.0].into(), egui::Sense::hover())
            });
        })
    });
    assert!(stage.shows(RED));
}
