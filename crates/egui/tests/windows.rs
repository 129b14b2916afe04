use alight_test_server::Server;
use egui::{ViewportId, ViewportInfo};

use crate::stage::{RED, Stage, png};

#[test]
fn a_window_without_passes_downloads_nothing_until_its_next_pass() {
    // Wayland does not say that a window is minimised.
    for minimized in [Some(true), None] {
        let (mut stage, server) = (Stage::new(), Server::start(|x| x.stall()));
        let (url, tab) = (server.url("/a.png"), alight_egui::host(&stage.ctx).child());
        let show = |ui: &mut egui::Ui| {
            alight_egui::follow_windows(ui);
            ui.image(&url)
        };
        stage.pass(show);
        server.wait_for_requests(1);
        assert!(tab.is_started());

        stage.window().minimized = minimized;
        let _ = stage.ctx.run_logic(&stage.input, alight_egui::follow_windows);
        server.wait_for_hang_ups(1);
        assert!(!tab.is_started());

        server.set_route(|x| x.ok(&png(4, 4, RED)));
        stage.window().minimized = Some(false);
        assert_eq!(stage.one(show).colour, RED);
    }
}

#[test]
fn a_second_window_has_a_host_of_its_own_which_ends_with_it() {
    let (mut stage, second) = (Stage::new(), ViewportId::from_hash_of("second"));
    let (root, mut host) = (alight_egui::host(&stage.ctx), None);
    stage.input.viewports.insert(second, ViewportInfo::default());
    stage.window().occluded = Some(true);
    stage.input.viewport_id = second;
    stage.pass(|ui| host = Some(alight_egui::host(ui)));
    let host = host.unwrap();
    assert!(host.is_started() && !root.is_started());

    stage.input.viewports.remove(&second);
    stage.input.viewport_id = ViewportId::ROOT;
    stage.pass(|_| ());
    assert!(host.is_destroyed());
    drop(stage);
    assert!(root.is_destroyed());
}
