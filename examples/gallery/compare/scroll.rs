//! The script: wait until the screen is full, scroll on by one screen, and so on to the end.

use std::time::{Duration, Instant};

use eframe::egui::{Context, Image, Plugin, ScrollArea, Sense, Ui, Vec2, ViewportCommand, vec2};

use crate::meter::{self, Series};

const COLUMNS: usize = 5;
const CELL: Vec2 = vec2(248.0, 160.0);
const POINTS_PER_FRAME: f32 = 40.0;
/// The run ends early rather than take the machine down.
const MOST_MEBIBYTES: u64 = 8 << 10;

/// Added after the loaders, so that its time includes their work at the end of a pass.
#[derive(Default)]
struct PassClock {
    began: Duration,
    times: Series,
}

impl Plugin for PassClock {
    fn debug_name(&self) -> &'static str {
        "pass clock"
    }

    fn on_end_pass(&mut self, _: &mut Ui) {
        self.times.push(meter::thread_time() - self.began);
    }
}

pub(crate) struct Scroll {
    uris: Vec<String>,
    offset: f32,
    next_stop: f32,
    shown: usize,
    /// The wall clock and the process's CPU time at the first pass.
    began: Option<(Instant, Duration)>,
    last_frame: Option<Duration>,
    frames: Series,
    is_over: bool,
}

impl Scroll {
    pub(crate) fn new(ctx: &Context, uris: Vec<String>) -> Self {
        ctx.add_plugin(PassClock::default());
        // Spinners would have the renderer compete with the decoders for the cores.
        ctx.all_styles_mut(|style| style.visuals.image_loading_spinners = false);
        let (began, last_frame, frames) = Default::default();
        Self {
            uris,
            offset: 0.0,
            next_stop: 0.0,
            shown: 0,
            began,
            last_frame,
            frames,
            is_over: false,
        }
    }

    /// Gives the number of pictures down to the bottom of the screen, if all on it are ready.
    fn grid(&self, ui: &mut Ui) -> Option<usize> {
        let (mut is_full, mut end) = (true, 0);
        ui.spacing_mut().item_spacing = Vec2::ZERO;
        let area = ScrollArea::vertical().vertical_scroll_offset(self.offset).auto_shrink(false);
        area.show_rows(ui, CELL.y, self.uris.len().div_ceil(COLUMNS), |ui, rows| {
            for row in rows {
                ui.horizontal(|ui| {
                    for (index, uri) in
                        self.uris.iter().enumerate().skip(row * COLUMNS).take(COLUMNS)
                    {
                        let image = Image::new(uri).fit_to_exact_size(CELL);
                        let rect = ui.add(image.clone()).rect;
                        ui.allocate_exact_size(vec2(CELL.x - rect.width(), CELL.y), Sense::hover());
                        if ui.clip_rect().shrink(1.0).intersects(rect) {
                            let poll = image.load_for_size(ui, CELL);
                            is_full &=
                                poll.unwrap_or_else(|error| panic!("{uri}: {error}")).is_ready();
                            end = index + 1;
                        }
                    }
                });
            }
        });
        is_full.then_some(end)
    }

    fn finish(&mut self, ctx: &Context, elapsed: &str) {
        println!("pictures shown: {} of {}, in {elapsed}", self.shown, self.uris.len());
        println!("peak memory: {} MiB", meter::peak_mebibytes());
        println!("UI thread, whole frame: {}", self.frames.summary());
        ctx.with_plugin(|clock: &mut PassClock| {
            println!("UI thread, loaders and layout: {}", clock.times.summary())
        });
        ctx.send_viewport_cmd(ViewportCommand::Close);
        self.is_over = true;
    }
}

impl eframe::App for Scroll {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        // The first frames compile shaders, whichever loaders there are.
        if self.is_over || ui.cumulative_frame_nr() < 3 {
            ui.painter().rect_filled(ui.max_rect(), 0, ui.visuals().panel_fill);
            ui.with_plugin(|clock: &mut PassClock| clock.began = meter::thread_time());
            return ui.request_repaint();
        }
        let (wall, cpu) =
            *self.began.get_or_insert_with(|| (Instant::now(), meter::process_time()));
        let elapsed =
            format!("{:.2?} ({:.2?} of CPU)", wall.elapsed(), meter::process_time() - cpu);
        if self.shown == self.uris.len() || meter::peak_mebibytes() > MOST_MEBIBYTES {
            return self.finish(ui, &elapsed);
        }
        let now = meter::thread_time();
        self.last_frame.replace(now).into_iter().for_each(|last| self.frames.push(now - last));
        ui.with_plugin(|clock: &mut PassClock| clock.began = now);

        match (self.offset < self.next_stop, self.grid(ui)) {
            (true, _) => self.offset += POINTS_PER_FRAME,
            (false, None) => return,
            (false, Some(end)) => {
                if std::mem::replace(&mut self.shown, end) == 0 {
                    println!("first screen: {end} pictures in {elapsed}");
                }
                self.next_stop += ui.content_rect().height();
            }
        }
        ui.request_repaint();
    }
}
