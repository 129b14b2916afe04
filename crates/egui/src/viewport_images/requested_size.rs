//! The size at which a picture is wanted.

use alight::{Downsample, Request, Size};
use egui::{SizeHint, Vec2, vec2};

/// A picture already decoded serves a place down to this fraction of its size.
const LEAST_SCALE: f32 = 0.75;

/// What a widget asks for. Equal ones share a load.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RequestedSize {
    /// In pixels, and within the largest texture.
    pub(super) size: Size,
    fit: Fit,
    /// A drawing gains from being enlarged.
    is_vector: bool,
}

/// How the picture is to relate to the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fit {
    /// As the request's own options say.
    Requested,
    Inside,
    /// It will be stretched, so both sides need their pixels.
    Cover,
    /// Its own size, which layout needs and nobody knows yet.
    Own,
}

impl RequestedSize {
    pub(super) fn for_request(pixels: Vec2, max_side: usize) -> Self {
        Self { size: within(pixels, max_side), fit: Fit::Requested, is_vector: false }
    }

    pub(super) fn for_hint(
        hint: SizeHint,
        own_size: Option<Size>,
        is_vector: bool,
        max_side: usize,
    ) -> Self {
        let most = max_side as f32;
        let (pixels, fit) = match (hint, own_size) {
            (SizeHint::Scale(scale), Some(own)) => (points(own) * scale.0, Fit::Inside),
            (SizeHint::Scale(_), None) => (Vec2::splat(most), Fit::Own),
            (SizeHint::Width(width), _) => (vec2(width as f32, most), Fit::Inside),
            (SizeHint::Height(height), _) => (vec2(most, height as f32), Fit::Inside),
            (SizeHint::Size { width, height, maintain_aspect_ratio }, _) => {
                let fit = if maintain_aspect_ratio { Fit::Inside } else { Fit::Cover };
                (vec2(width as f32, height as f32), fit)
            }
        };
        Self { size: within(pixels.min(Vec2::splat(most)), max_side), fit, is_vector }
    }

    pub(super) fn is_own_size(self) -> bool {
        self.fit == Fit::Own
    }

    pub(super) fn apply(self, request: Request) -> Request {
        match self.fit {
            Fit::Requested | Fit::Inside => request,
            Fit::Cover if self.is_vector => request.downsample(Downsample::CenterOutside),
            Fit::Cover => request.downsample(Downsample::AtLeast),
            Fit::Own => request.downsample(Downsample::CenterInside),
        }
    }

    /// Whether a picture of `size`, which was loaded for `other`, is as good as one loaded for this.
    pub(super) fn is_met_by(self, other: Self, size: Size) -> bool {
        if matches!(self.fit, Fit::Requested | Fit::Own) {
            return false;
        }
        let has_no_more_pixels = !self.is_vector && other.scale_of(size, 0.5) > 1.0;
        self.scale_of(size, 0.0) >= LEAST_SCALE
            && (self.scale_of(size, 1.0) <= 1.0 || has_no_more_pixels)
    }

    /// How much a picture of `size` grows to be shown, if it had `slack` more pixels each way.
    fn scale_of(self, size: Size, slack: f32) -> f32 {
        let scales = points(self.size) / (points(size) + Vec2::splat(slack));
        if self.fit == Fit::Cover { scales.max_elem() } else { scales.min_elem() }
    }
}

pub(crate) fn points(size: Size) -> Vec2 {
    vec2(size.width as f32, size.height as f32)
}

/// Keeps the shape, because a crop follows it.
fn within(pixels: Vec2, max_side: usize) -> Size {
    let pixels = (pixels * (max_side as f32 / pixels.max_elem()).min(1.0)).round();
    Size::new(pixels.x as u32, pixels.y as u32)
}
