//! How a new picture replaces what a target shows.

use std::time::Duration;

use crate::image::Origin;

/// How a new picture replaces what a target shows. The target does the drawing.
pub trait Transition: Send + Sync {
    /// How long it lasts.
    fn duration(&self) -> Duration;

    /// What to draw when `progress`, from 0 to 1, of that time has passed.
    fn blend(&self, progress: f32) -> Blend;

    /// Whether to run at all. `is_first` says that no picture of the request shows yet.
    /// Default: unless the picture was in memory.
    fn applies(&self, origin: Origin, is_first: bool) -> bool {
        let _ = is_first;
        origin != Origin::Memory
    }
}

/// One moment of a [`Transition`]: the new picture drawn over the old. The default is its end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Blend {
    /// Opacity of what was shown before. Default: 0.
    pub old_opacity: f32,
    /// Opacity of the new picture. Default: 1.
    pub new_opacity: f32,
    /// Scale of the new picture about its centre. Default: 1.
    pub new_scale: f32,
    /// Shift of the new picture to the right and down, as fractions of the target. Default: none.
    pub new_offset: (f32, f32),
}

impl Default for Blend {
    fn default() -> Self {
        Self { old_opacity: 0.0, new_opacity: 1.0, new_scale: 1.0, new_offset: (0.0, 0.0) }
    }
}

/// Fades the new picture in over the old, which is dropped at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CrossFade {
    duration: Duration,
    fades_out_old: bool,
}

impl CrossFade {
    /// A fade that lasts `duration`. The default lasts 300 ms.
    pub const fn new(duration: Duration) -> Self {
        Self { duration, fades_out_old: false }
    }

    /// Also fades the old picture out, which suits pictures with transparency. Default: it stays opaque.
    #[must_use]
    pub const fn fade_out_old(self) -> Self {
        Self { fades_out_old: true, ..self }
    }
}

impl Default for CrossFade {
    fn default() -> Self {
        Self::new(Duration::from_millis(300))
    }
}

impl Transition for CrossFade {
    fn duration(&self) -> Duration {
        self.duration
    }

    fn blend(&self, progress: f32) -> Blend {
        let old_opacity = if self.fades_out_old { 1.0 - progress } else { 1.0 };
        Blend { old_opacity, new_opacity: progress, ..Blend::default() }
    }
}
