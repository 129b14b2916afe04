use std::collections::BTreeSet;
use std::time::Instant;

use alight_test_server::{Server, eventually};
use iced::advanced::clipboard;
use iced::advanced::renderer::{Headless, Style};
use iced::widget::{Column, scrollable};
use iced::window::Id;
use iced::{Color, Element, Event, Font, Renderer, Size, Theme, mouse, window};
use iced_test::runtime::user_interface::{Cache, UserInterface};

use crate::stage::*;

fn rows_asked_for(server: &Server) -> Vec<u8> {
    let rows = server.requests().into_iter().map(|request| request.path[1..].parse().unwrap());
    BTreeSet::from_iter(rows).into_iter().collect()
}

#[test]
fn only_rows_near_the_viewport_load_and_those_that_leave_are_cancelled() {
    let server = Server::start(|x| match x.path[1..].parse().unwrap() {
        0..10 => x.stall(),
        row => x.ok(&png([row, 0, 0, 255], 100, 60)),
    });
    let window = Id::unique();
    let row = |row| picture(window, server.url(&format!("/{row}"))).height(60).into();
    let mut stage = Stage::new(scrollable(Column::from_iter((0..200).map(row))));
    stage.draw();
    server.wait_for_requests(3);

    stage.0.point_at((50.0, 50.0));
    let delta = mouse::ScrollDelta::Pixels { x: 0.0, y: -6000.0 };
    stage.0.simulate([Event::Mouse(mouse::Event::WheelScrolled { delta })]);
    stage.await_colour(50, 30, [100, 0, 0, 255]);
    stage.await_colour(50, 90, [101, 0, 0, 255]);
    server.wait_for_hang_ups(3);
    server.wait_for_requests(7);
    assert_eq!(rows_asked_for(&server), [0, 1, 2, 99, 100, 101, 102]);
}

/// The simulator has one view for ever, so this builds each as an application does.
struct App {
    renderer: Renderer,
    cache: Cache,
}

impl App {
    fn colour_of(&mut self, view: impl Into<Element<'static, ()>>) -> [u8; 4] {
        let Self { renderer, cache } = self;
        let mut ui =
            UserInterface::build(view, Size::new(9.0, 9.0), std::mem::take(cache), renderer);
        let (redraw, cursor) =
            (window::Event::RedrawRequested(Instant::now()), mouse::Cursor::Unavailable);
        ui.update(
            &[Event::Window(redraw)],
            cursor,
            renderer,
            &mut clipboard::Null,
            &mut Vec::new(),
        );
        ui.draw(renderer, &Theme::Light, &Style::default(), cursor);
        *cache = ui.into_cache();
        renderer.screenshot(Size::new(9, 9), 1.0, Color::WHITE).as_chunks().0[40]
    }
}

#[test]
fn a_row_that_gets_another_source_never_shows_the_old_one_and_a_hit_shows_at_once() {
    let server =
        Server::start(|x| if x.path == "/red" { x.ok(&png(RED, 9, 9)) } else { x.stall() });
    let renderer = <Renderer as Headless>::new(Font::DEFAULT, 16.into(), None);
    let renderer = iced::futures::executor::block_on(renderer).unwrap();
    let (mut app, window) = (App { renderer, cache: Cache::default() }, Id::unique());
    let view = |path| picture(window, server.url(path));
    eventually(|| app.colour_of(view("/red")) == RED);
    assert_eq!([app.colour_of(view("/slow")), app.colour_of(view("/slow"))], [WHITE; 2]);
    server.wait_for_requests(2);
    assert_eq!(app.colour_of(view("/red")), RED);
    server.wait_for_hang_ups(1);
    assert_eq!(server.requests().len(), 2);
}
