//! How a view's scale type shapes its picture.

use alight_core::Transform;

use super::layout::Layout;

/// What a view and its request decide together, when they are bound. The default is for a `Target`.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct ViewTraits {
    /// For a request that names no crop or fit.
    pub(super) transform: Option<Transform>,
    /// Whether the view cuts off what overflows it, so that a picture must cover it to fill it.
    clips: bool,
    /// Whether the picture takes the shape of the size.
    pub(crate) crops: bool,
    pub(crate) clears_on_detach: bool,
}

impl ViewTraits {
    /// A view that wraps its picture is loaded for the screen's size, so that is never enlarged.
    pub(crate) fn new(scale_type: &str, layout: Option<Layout>) -> Self {
        let wraps = layout.is_some_and(Layout::wraps);
        let transform = match scale_type {
            "CENTER_CROP" => Some(Transform::CenterCrop),
            "FIT_CENTER" | "FIT_START" | "FIT_END" if !wraps => Some(Transform::FitCenter),
            "CENTER" | "MATRIX" => None,
            _ => Some(Transform::CenterInside),
        };
        let crops = scale_type == "CENTER_CROP";
        let clips = !wraps && (crops || transform.is_none());
        Self { transform, clips, crops, clears_on_detach: false }
    }

    /// Whether a picture is scaled to cover the view, because no crop or fit will size it.
    /// `own` is the request's transformation, if it has said which, or that it wants none.
    pub(crate) fn needs_cover(&self, own: Option<&Option<Transform>>) -> bool {
        self.clips && own.unwrap_or(&self.transform).is_none()
    }
}
