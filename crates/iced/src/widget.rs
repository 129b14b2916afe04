//! The [`Picture`] widget.

use std::sync::Arc;

use alight::{Request, Source};
use iced_core::border::Radius;
use iced_core::image::{self, Handle};
use iced_core::renderer::{Quad, Style};
use iced_core::widget::{Tree, tree};
use iced_core::{
    Border, Clipboard, ContentFit, Element, Event, Layout, Length, Rectangle, Shell, Size, Widget,
    layout, mouse, window,
};

use crate::follower;
use crate::state::{PictureState, Proximity};
use crate::window::Window;

/// No load is for more pixels a side, however the widget is laid out.
const MOST_PIXELS: f32 = 8192.0;

/// Shows a request, with its placeholder, thumbnail, transition, animation and error picture.
/// [`picture`](crate::picture) makes one.
///
/// Describe it anew in each `view`: an [equivalent](Request::is_equivalent) request goes on. So a
/// source of bytes must be a clone of the same one each time.
///
/// Its size never depends on the picture, so that nothing jumps when that arrives. A side that is
/// `Shrink`, or has no bound as in a scrollable, is as long as the other.
#[derive(Debug)]
#[must_use = "put it in the view"]
pub struct Picture {
    request: Request,
    window: Arc<Window>,
    size: Size<Length>,
    content_fit: ContentFit,
    border_radius: Radius,
    zoom: f32,
}

impl Picture {
    /// A widget in the main window, for a request of any loader and host, such as a tab's.
    pub fn new(request: Request) -> Self {
        Self::in_window(Window::get(None), request)
    }

    pub(crate) fn loading(window: Arc<Window>, source: Source) -> Self {
        let request = alight::with(&window.host).load(source);
        Self::in_window(window, request)
    }

    fn in_window(window: Arc<Window>, request: Request) -> Self {
        Self {
            request,
            window,
            size: Size::new(Length::Fill, Length::Fill),
            content_fit: ContentFit::Contain,
            border_radius: Radius::default(),
            zoom: 1.0,
        }
    }

    /// Sets the request's options, such as its crop, placeholder and fade. The widget gives the size.
    pub fn request(self, describe: impl FnOnce(Request) -> Request) -> Self {
        Self { request: describe(self.request), ..self }
    }

    /// Default: [`Length::Fill`].
    pub fn width(mut self, width: impl Into<Length>) -> Self {
        self.size.width = width.into();
        self
    }

    /// Default: [`Length::Fill`].
    pub fn height(mut self, height: impl Into<Length>) -> Self {
        self.size.height = height.into();
        self
    }

    /// How to draw a picture of another shape than the widget, such as a blurred placeholder. To fill
    /// the widget with the picture itself, give the request `center_crop`. Default: `Contain`.
    pub fn content_fit(self, content_fit: ContentFit) -> Self {
        Self { content_fit, ..self }
    }

    /// Rounds the corners when drawing, which iced's software renderer cannot. Default: square.
    pub fn border_radius(self, radius: impl Into<Radius>) -> Self {
        Self { border_radius: radius.into(), ..self }
    }

    /// Loads this many times more pixels a side. Give it the application's own `scale_factor`, of
    /// which iced tells no widget. Default: 1.
    pub fn zoom(self, zoom: f32) -> Self {
        Self { zoom, ..self }
    }

    /// The size to load for. It is empty while the follower has yet to learn the scale.
    fn pixels(&self, points: Size) -> alight::Size {
        let unknown = if follower::is_running() { 0.0 } else { 1.0 };
        let scale = self.window.scale().unwrap_or(unknown) * self.zoom;
        let scale = scale.min(MOST_PIXELS / points.width.max(points.height));
        alight::Size::new(
            (points.width * scale).round() as u32,
            (points.height * scale).round() as u32,
        )
    }
}

impl<Message, Theme, Renderer> Widget<Message, Theme, Renderer> for Picture
where
    Renderer: image::Renderer<Handle = Handle>,
{
    fn size(&self) -> Size<Length> {
        self.size
    }

    fn tag(&self) -> tree::Tag {
        tree::Tag::of::<PictureState>()
    }

    fn state(&self) -> tree::State {
        tree::State::new(PictureState::default())
    }

    fn diff(&self, tree: &mut Tree) {
        tree.state.downcast_mut::<PictureState>().keep_only(&self.request);
    }

    fn layout(&mut self, _: &mut Tree, _: &Renderer, limits: &layout::Limits) -> layout::Node {
        let resolve = |own| limits.resolve(self.size.width, self.size.height, own);
        let bounded = |side: f32| if side.is_finite() { side } else { 0.0 };
        let given = resolve(Size::ZERO);
        let square = bounded(given.width).max(bounded(given.height));
        let size = resolve(Size::new(square, square));
        let or_square = |side: f32| if side.is_finite() { side } else { square };
        layout::Node::new(Size::new(or_square(size.width), or_square(size.height)))
    }

    fn update(
        &mut self,
        tree: &mut Tree,
        event: &Event,
        layout: Layout<'_>,
        _: mouse::Cursor,
        _: &Renderer,
        _: &mut dyn Clipboard,
        shell: &mut Shell<'_, Message>,
        viewport: &Rectangle,
    ) {
        match event {
            Event::Window(window::Event::RedrawRequested(now)) => {
                // Being drawn is the first sign that a window has opened, or has been restored.
                if self.window.scale().is_none() || !self.window.host.is_started() {
                    follower::request_check();
                }
                let bounds = layout.bounds();
                let state = tree.state.downcast_mut::<PictureState>();
                let proximity = Proximity::of(bounds, viewport);
                let size = self.pixels(bounds.size());
                if let Some(time) = state.prepare_frame(&self.request, size, proximity, *now) {
                    shell.request_redraw_at(time);
                }
            }
            Event::Window(window::Event::Rescaled(scale)) => {
                self.window.set_scale(*scale);
                shell.request_redraw();
            }
            Event::Window(_) => follower::request_check(),
            _ => {}
        }
    }

    fn draw(
        &self,
        tree: &Tree,
        renderer: &mut Renderer,
        _: &Theme,
        style: &Style,
        layout: Layout<'_>,
        _: mouse::Cursor,
        viewport: &Rectangle,
    ) {
        let bounds = layout.bounds();
        if !viewport.intersects(&bounds) {
            return;
        }
        let state = tree.state.downcast_ref::<PictureState>();
        for layer in &state.layers {
            layer.draw(renderer, bounds, self.content_fit, self.border_radius);
        }
        // A failure with no picture of its own leaves a faint frame, so that it does not pass for a wait.
        if state.layers.is_empty() && state.has_failed() {
            let faint = |share: f32| style.text_color.scale_alpha(share);
            let border = Border { color: faint(0.4), width: 1.0, radius: self.border_radius };
            renderer.fill_quad(Quad { bounds, border, ..Quad::default() }, faint(0.08));
        }
    }
}

impl<Message, Theme, Renderer> From<Picture> for Element<'_, Message, Theme, Renderer>
where
    Renderer: image::Renderer<Handle = Handle>,
{
    fn from(picture: Picture) -> Self {
        Self::new(picture)
    }
}
