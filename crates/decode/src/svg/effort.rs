//! What a drawing will cost, estimated beforehand, because drawing cannot be interrupted.

use alight_core::{DecodeRequest, Error, ErrorKind, Size};
use resvg::usvg::filtra_types::Primitive;
use resvg::usvg::{self, Group, Node, Paint, Transform};

/// Steps are about nanoseconds, so this is about half a minute.
const MOST_STEPS: f32 = 3e10;
const STEPS_FOR_A_NODE: f32 = 1000.0;
const STEPS_FOR_A_LAYER_PIXEL: f32 = 8.0;
const STEPS_FOR_A_FILTER_PIXEL: f32 = 16.0;
/// resvg lets a filter reach two canvases past each edge.
const FILTER_REACH: f32 = 25.0;

/// The pixels of the largest surface that drawing takes, the canvas included.
///
/// # Errors
/// If drawing would take too long.
pub(super) fn largest_surface(
    tree: &usvg::Tree,
    transform: Transform,
    canvas: Size,
    request: &DecodeRequest,
) -> Result<u64, Error> {
    let canvas = canvas.area() as f32;
    let mut effort = Effort { request, steps: 0.0, largest: canvas };
    effort.group(tree.root(), transform, canvas)?;
    Ok(effort.largest as u64)
}

struct Effort<'a> {
    request: &'a DecodeRequest,
    steps: f64,
    largest: f32,
}

impl Effort<'_> {
    fn spend(&mut self, steps: f32) -> Result<(), Error> {
        self.steps += f64::from(STEPS_FOR_A_NODE + steps);
        match self.steps < MOST_STEPS.into() {
            true => self.request.check_cancelled(),
            false => Err(Error::new(
                ErrorKind::Limit,
                "the SVG is past the limit on the work of drawing it at this size",
            )),
        }
    }

    /// `surface` is the pixels of what it is drawn on. Returns those of its own layer, if it has one.
    fn group(&mut self, group: &Group, outer: Transform, mut surface: f32) -> Result<f32, Error> {
        let (transform, mut steps) = (outer.pre_concat(group.transform()), 0.0);
        if group.should_isolate() {
            let reach = if group.filters().is_empty() { 1.0 } else { FILTER_REACH };
            let bounds = group.layer_bounding_box().map(|bounds| bounds.to_rect());
            surface = area(bounds, transform).min(surface * reach);
            self.largest = self.largest.max(surface);
            let primitives = group.filters().iter().flat_map(|filter| filter.nodes());
            let passes: f32 = primitives.map(|node| passes(&node.primitive)).sum();
            steps = surface * (STEPS_FOR_A_LAYER_PIXEL + passes * STEPS_FOR_A_FILTER_PIXEL);
        }
        self.spend(steps)?;
        group.children().iter().try_for_each(|child| self.node(child, transform, surface))?;
        Ok(surface)
    }

    fn node(
        &mut self,
        node: &Node,
        mut transform: Transform,
        mut surface: f32,
    ) -> Result<(), Error> {
        match node {
            Node::Path(path) => return self.path(path, transform, surface),
            Node::Group(group) => {
                surface = self.group(group, transform, surface)?;
                transform = transform.pre_concat(group.transform());
            }
            _ => self.spend(area(node.bounding_box(), transform).min(surface))?,
        }
        // Masks, clips, glyphs and embedded drawings.
        let mut outcome = Ok(());
        node.subroots(|root| {
            if outcome.is_ok() {
                outcome = self.group(root, transform, surface).map(drop);
            }
        });
        outcome
    }

    fn path(&mut self, path: &usvg::Path, transform: Transform, surface: f32) -> Result<(), Error> {
        // A stroke covers little of its bounds.
        let filled = path.fill().map_or(0.0, |_| area(path.bounding_box(), transform));
        self.spend(filled.min(surface) + path.data().len() as f32)?;
        let paints = [path.fill().map(usvg::Fill::paint), path.stroke().map(usvg::Stroke::paint)];
        for paint in paints {
            let Some(Paint::Pattern(pattern)) = paint else { continue };
            // A tile is drawn whole, however little of it shows.
            let (across, down) = transform.pre_concat(pattern.transform()).get_scale();
            let scale = Transform::from_scale(across, down);
            let tile = area(Some(pattern.rect().to_rect()), scale);
            self.largest = self.largest.max(tile);
            self.group(pattern.root(), scale, tile)?;
        }
        Ok(())
    }
}

fn area(bounds: Option<usvg::Rect>, transform: Transform) -> f32 {
    let placed = bounds.and_then(|bounds| bounds.transform(transform));
    placed.map_or(0.0, |placed| placed.width() * placed.height())
}

fn passes(primitive: &Primitive<Group>) -> f32 {
    match primitive {
        Primitive::ConvolveMatrix(matrix) => 1.0 + matrix.kernel.len() as f32 / 8.0,
        Primitive::Turbulence(noise) => 2.0 * noise.num_octaves.clamp(1, 24) as f32,
        _ => 1.0,
    }
}
