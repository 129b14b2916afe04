//! Where a picture comes from.

mod conversions;
mod file_url;
mod handle;
mod model;
mod url;

pub(crate) use handle::Kind as SourceKind;
pub use handle::Source;
pub(crate) use url::origin_of;
