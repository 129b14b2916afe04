//! The [`RequestListener`] trait.

use crate::error::Error;
use crate::image::Image;
use crate::source::Source;

/// Hears how loads end, just before their targets do and on the same thread.
///
/// Listeners run in this order: the loader's, the manager's, the request's. All of them run, and if
/// any returns `true` the target is not called. `is_first` says that the target shows no picture of
/// this request yet, such as a thumbnail.
///
/// Those of an awaited load run on a worker thread, must not block, and cannot hold the result back.
///
/// ```
/// # use alight::{Error, RequestListener, Source};
/// struct Log;
///
/// impl RequestListener for Log {
///     fn on_failed(&self, _: &Source, error: &Error, _is_first: bool) -> bool {
///         eprintln!("{error}");
///         false
///     }
/// }
///
/// let builder = alight::Alight::builder().listener(std::sync::Arc::new(Log));
/// ```
pub trait RequestListener: Send + Sync {
    /// A picture is ready. Default: `false`.
    fn on_ready(&self, source: &Source, image: &Image, is_first: bool) -> bool {
        let _ = (source, image, is_first);
        false
    }

    /// A load failed. Clearing one is not a failure. Default: `false`.
    fn on_failed(&self, source: &Source, error: &Error, is_first: bool) -> bool {
        let _ = (source, error, is_first);
        false
    }
}
