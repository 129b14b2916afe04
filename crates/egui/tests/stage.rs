//! Runs passes as an integration does: only when egui asks for one.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use alight::{Alight, Builder};
use alight_test_server::{PATIENCE, Server};
use egui::{Color32, ColorImage, Context, ImageData, RawInput, Rect, Shape, TextureId, Ui, vec2};

pub(crate) const RED: Color32 = Color32::RED;
pub(crate) const BLUE: Color32 = Color32::BLUE;

pub(crate) fn png(width: u32, height: u32, colour: Color32) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let picture = image::RgbaImage::from_pixel(width, height, colour.to_array().into());
    picture.write_to(&mut file, image::ImageFormat::Png).unwrap();
    file.into_inner()
}

pub(crate) fn serve(file: Vec<u8>) -> Server {
    Server::start(move |x| x.ok(&file))
}

pub(crate) fn sized(uri: &str, width: f32, height: f32) -> egui::Image<'_> {
    egui::Image::new(uri).fit_to_exact_size(vec2(width, height))
}

#[derive(Debug)]
pub(crate) struct Drawn {
    pub(crate) rect: Rect,
    pub(crate) pixels: [usize; 2],
    pub(crate) colour: Color32,
    pub(crate) opacity: u8,
}

pub(crate) struct Stage {
    pub(crate) ctx: Context,
    pub(crate) alight: Alight,
    pub(crate) input: RawInput,
    pub(crate) textures: HashMap<TextureId, Arc<ColorImage>>,
    pub(crate) drawn: Vec<Drawn>,
    /// Whether to use `begin_pass` and `end_pass`, as game engines do, in place of `run_ui`.
    pub(crate) splits_passes: bool,
    time: f64,
    wake_ups: mpsc::Receiver<Duration>,
}

impl Stage {
    pub(crate) fn new() -> Self {
        Self::with(Alight::builder())
    }

    pub(crate) fn with(builder: Builder) -> Self {
        let (ctx, (wake, wake_ups)) = (Context::default(), mpsc::channel());
        let alight = builder.build().unwrap();
        alight_egui::install_with(&ctx, &alight);
        ctx.set_request_repaint_callback(move |request| _ = wake.send(request.delay));
        // A spinner would ask for passes, and hide a missing wake-up.
        ctx.all_styles_mut(|style| style.visuals.image_loading_spinners = false);
        let screen_rect = Some(Rect::from_min_size(egui::Pos2::ZERO, vec2(400.0, 400.0)));
        let input = RawInput { screen_rect, ..RawInput::default() };
        Self {
            ctx,
            alight,
            input,
            textures: HashMap::new(),
            drawn: Vec::new(),
            splits_passes: false,
            time: 0.0,
            wake_ups,
        }
    }

    pub(crate) fn window(&mut self) -> &mut egui::ViewportInfo {
        self.input.viewports.entry(egui::ViewportId::ROOT).or_default()
    }

    pub(crate) fn pass<R>(&mut self, mut show: impl FnMut(&mut Ui) -> R) {
        self.time += 1.0 / 60.0;
        let input = RawInput { time: Some(self.time), ..self.input.clone() };
        let mut output = if self.splits_passes {
            self.ctx.begin_pass(input);
            show(&mut Ui::new(self.ctx.clone(), self.ctx.viewport_id().0, egui::UiBuilder::new()));
            self.ctx.end_pass()
        } else {
            self.ctx.run_ui(input, |ui| _ = show(ui))
        };
        for (id, deltas) in output.textures_delta.set.drain() {
            let ImageData::Color(pixels) = &deltas[0].image;
            if id != TextureId::default() {
                self.textures.insert(id, pixels.clone());
            }
        }
        let pictures = output.shapes.iter().filter_map(|clipped| {
            let Shape::Rect(shape) = &clipped.shape else { return None };
            let texture = &self.textures[&shape.brush.as_ref()?.fill_texture_id];
            let (pixels, colour) = ([texture.width(), texture.height()], texture[(0, 0)]);
            Some(Drawn { rect: shape.rect, pixels, colour, opacity: shape.fill.a() })
        });
        self.drawn = pictures.collect();
        output.textures_delta.free.drain().for_each(|id| _ = self.textures.remove(&id));
    }

    #[track_caller]
    pub(crate) fn until<R>(
        &mut self,
        mut show: impl FnMut(&mut Ui) -> R,
        done: impl Fn(&Self) -> bool,
    ) {
        let deadline = Instant::now() + PATIENCE;
        self.pass(&mut show);
        while !done(self) {
            let left = deadline.saturating_duration_since(Instant::now());
            let delay = self.wake_ups.recv_timeout(left).ok().filter(|_| !left.is_zero());
            let Some(delay) = delay else { panic!("it never came; drawn: {:?}", self.drawn) };
            self.time += delay.as_secs_f64();
            self.pass(&mut show);
        }
    }

    /// Runs passes until exactly one picture is drawn, and gives it.
    #[track_caller]
    pub(crate) fn one<R>(&mut self, show: impl FnMut(&mut Ui) -> R) -> &Drawn {
        self.until(show, |stage| stage.drawn.len() == 1);
        &self.drawn[0]
    }

    pub(crate) fn shows(&self, colour: Color32) -> bool {
        self.drawn.iter().any(|drawn| drawn.colour == colour)
    }

    pub(crate) fn decodes(&self) -> u64 {
        let hits = self.alight.statistics().hits;
        hits.remote + hits.local + hits.data_cache
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        exit(&self.ctx);
    }
}

pub(crate) fn exit(ctx: &Context) {
    #[cfg(egui_036)]
    alight_egui::on_exit(ctx);
    #[cfg(not(egui_036))]
    ctx.on_exit();
}
