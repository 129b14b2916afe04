//! How near the screen each picture of a pass is.
//!
//! `egui::Image` asks for its texture before it has a place, and also when that place is out of
//! sight. But the very next widget that egui records is the image itself, so it is looked up
//! afterwards. If that widget has not the size that the image must have, the picture was asked for by
//! other code, and counts as visible.

use egui::{Context, LayerId, Rect, Vec2};

/// How near a widget is to being seen, which decides its priority. Nearest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Proximity {
    Visible,
    /// Within half a window of being seen.
    Near,
    Far,
}

impl Proximity {
    /// `clipped` is a place intersected with its clip rectangle: a negative side is the gap between them.
    pub(super) fn of(ctx: &Context, clipped: Rect) -> Self {
        match -clipped.size().min_elem() {
            ..=0.0 => Self::Visible,
            gap if gap <= ctx.content_rect().height() / 2.0 => Self::Near,
            _ => Self::Far,
        }
    }
}

/// Once a pass is over, egui keeps its widgets as those of the previous one.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pass {
    Running,
    Over,
}

/// What is known of an image's place, in points.
#[derive(Clone, Copy)]
pub(super) enum ExpectedRect {
    /// This size. With `Image::paint_at` it is the widget before, not the one after.
    Exactly(Vec2),
    /// Any size of this shape.
    Shaped(Vec2),
}

impl ExpectedRect {
    fn is(self, rect: Rect) -> bool {
        let size = match self {
            Self::Exactly(size) => size,
            Self::Shaped(shape) => shape * (rect.size().max_elem() / shape.max_elem()),
        };
        (rect.size() - size).abs().max_elem() <= 1.0
    }
}

/// One for each time that the pass asked for a picture, in order.
#[derive(Default)]
pub(super) struct Sightings {
    all: Vec<Proximity>,
    /// The last one, while its widget is yet to be found, and the widgets that each layer had then.
    sought: Option<ExpectedRect>,
    widgets_before: Vec<(LayerId, usize)>,
}

impl Sightings {
    pub(super) fn add(&mut self, ctx: &Context, proximity: Proximity) -> usize {
        self.find(ctx, Pass::Running);
        self.all.push(proximity);
        self.all.len() - 1
    }

    /// Has the last sighting follow the widget that is about to be placed.
    pub(super) fn seek(&mut self, ctx: &Context, expected_rect: ExpectedRect) {
        self.sought = Some(expected_rect);
        ctx.viewport(|viewport| {
            let layers = viewport.this_pass.widgets.layers();
            self.widgets_before.extend(layers.map(|(layer, widgets)| (*layer, widgets.len())));
        });
    }

    pub(super) fn finish(&mut self, ctx: &Context, pass: Pass) -> Vec<Proximity> {
        self.find(ctx, pass);
        std::mem::take(&mut self.all)
    }

    fn find(&mut self, ctx: &Context, pass: Pass) {
        let Some(expected_rect) = self.sought.take() else { return };
        let look_back = usize::from(matches!(expected_rect, ExpectedRect::Exactly(_)));
        let nearest = ctx.viewport(|viewport| {
            let state = if pass == Pass::Over { &viewport.prev_pass } else { &viewport.this_pass };
            let candidates = state.widgets.layers().flat_map(|(layer, widgets)| {
                let before = self.widgets_before.iter().find(|(known, _)| known == layer);
                let next = before.map_or(0, |(_, count)| *count);
                widgets.iter().take(next + 1).skip(next.saturating_sub(look_back))
            });
            candidates
                .filter(|widget| expected_rect.is(widget.rect))
                .map(|widget| widget.interact_rect)
                .max_by(|a, b| a.size().min_elem().total_cmp(&b.size().min_elem()))
        });
        self.widgets_before.clear();
        if let (Some(clipped), Some(last)) = (nearest, self.all.last_mut()) {
            *last = Proximity::of(ctx, clipped);
        }
    }
}
