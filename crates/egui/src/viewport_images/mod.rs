//! The pictures that one viewport's passes ask for.

mod pixels;
mod request_table;
mod requested_size;
mod sightings;
mod table;
mod textures;
mod tracked_image;
mod variant;

pub(crate) use requested_size::points;
pub(crate) use sightings::Pass;
pub(crate) use table::{UriStatus, ViewportImages};
pub(crate) use variant::Appearance;
