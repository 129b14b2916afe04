//! The pictures that one viewport's passes ask for.

mod entry;
mod pixels;
mod sightings;
mod table;
mod textures;
mod variant;
mod want;

pub(crate) use sightings::Pass;
pub(crate) use table::{Answer, Board};
pub(crate) use variant::View;
pub(crate) use want::points;
