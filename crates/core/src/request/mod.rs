//! Building a request and sending it off.

mod builder;
mod preloader;
mod reply;

pub use builder::Request;
pub use preloader::ListPreloader;
