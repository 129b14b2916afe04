//! The [`Request`] builder.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::reply::Reply;
use crate::bytes::Bytes;
use crate::engine::ManagerLink;
use crate::error::{Error, ErrorKind};
use crate::fetch::Progress;
use crate::image::{Image, SourceInfo};
use crate::options::{
    Consumer, DiskStrategy, Output, PartSpec, Priority, RequestDraft, RequestListener,
    RequestOptions, RequestSpec, option_setters,
};
use crate::pending::Pending;
use crate::source::Source;
use crate::target::{Delivery, Mailbox, Notice, RequestHandle, TargetRef};

/// A load being described. It begins when it is awaited or ends in one of
/// [`into_target`](Self::into_target), [`wait`](Self::wait), [`submit`](Self::submit),
/// [`preload`](Self::preload), [`bytes`](Self::bytes) or [`download`](Self::download).
///
/// ```
/// # use alight::{Alight, Image, Slot};
/// # let (alight, photo) = (Alight::builder().build()?, Image::solid([255; 4]));
/// let request = alight.application().load(photo).size(64, 48).center_crop();
/// let cell = Slot::new();
/// request.clone().placeholder(Image::solid([0; 4])).into_target(&cell);
/// assert_eq!(request.wait()?.height(), 48);
/// # Ok::<(), alight::Error>(())
/// ```
///
/// [`RequestOptions`](RequestOptions#examples) has an example of every option.
///
/// # Stand-ins, progress and other endings
///
/// ```no_run
/// # use alight::{RequestManager, Slot};
/// # fn sketch(manager: &RequestManager, cell: &Slot, [large, small, mirror, next]: [&str; 4]) -> Result<(), alight::Error> {
/// manager.load(large)
///     .thumbnail(manager.load(small))
///     .error_request(manager.load(mirror))
///     .on_progress(|progress| println!("{} bytes", progress.received))
///     .into_target(cell);
///
/// manager.load(next).size(300, 200).preload();
/// let original = manager.load(large).bytes().wait()?;
/// manager.load(next).download().wait()?;
/// # Ok(()) }
/// ```
#[derive(Clone)]
#[must_use = "a request does nothing until it is awaited, waited for or given a target"]
pub struct Request {
    manager: ManagerLink,
    draft: RequestDraft,
}

impl Request {
    pub(crate) fn new(manager: ManagerLink, part: PartSpec) -> Self {
        Self { manager, draft: RequestDraft { part, thumbnail: None, on_error: None } }
    }

    option_setters!();

    /// Loads `thumbnail` too, and shows it until this picture is ready. It takes this request's
    /// size and transition where it sets none. Only a target sees it.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    pub fn thumbnail(mut self, thumbnail: Self) -> Self {
        self.draft.thumbnail = Some(Box::new(thumbnail.draft));
        self
    }

    /// Loads `request` instead if this one fails. It takes this request's size and transition where
    /// it sets none, and its error is the one that counts.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    pub fn error_request(mut self, request: Self) -> Self {
        self.draft.on_error = Some(Box::new(request.draft));
        self
    }

    /// Adds a listener, after the loader's and the manager's.
    /// [`RequestListener`] has an example.
    pub fn listener(mut self, listener: Arc<dyn RequestListener>) -> Self {
        self.draft.part.listeners.push(listener);
        self
    }

    /// Reports the download, at most once a frame, on the thread that listeners run on.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    pub fn on_progress(mut self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.draft.part.on_progress = Some(Arc::new(callback));
        self
    }

    /// What is to be loaded.
    pub fn source(&self) -> &Source {
        &self.draft.part.source
    }

    /// Whether both ask the same manager for the same pictures. Listeners, priority, retries and the
    /// transition do not count. A UI that describes its requests each frame binds only those that
    /// have changed.
    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.manager.is_same(&other.manager) && self.draft.is_equivalent(&other.draft)
    }

    /// Makes this the one request of `target`, which is a `&Slot` or an `&Arc` of a
    /// [`Target`](crate::Target). The earlier request is cleared, unless it is equivalent: then it
    /// goes on with these listeners.
    ///
    /// A picture in memory is delivered inside this call: to a slot on any thread, and to other
    /// targets on the dispatcher's.
    pub fn into_target<'a>(self, target: impl Into<TargetRef<'a>>) {
        let target = target.into();
        let mut spec = RequestSpec::new(self.draft, Output::Image, Consumer::Target);
        if let Some(transform) = &target.default_transform {
            spec.parts.iter_mut().for_each(|part| part.options.fit_target(transform));
        }
        self.manager.bind(&target, spec);
    }

    /// Begins the load and returns its future, as `.await` does.
    #[must_use = "dropping the future cancels the load"]
    pub fn submit(self) -> Pending<Image> {
        self.start(Output::Image, |notice| match notice {
            Notice::Ready { image, .. } => Some(image.clone()),
            _ => None,
        })
    }

    /// Loads and blocks for the result. On a stopped host that is after its next start.
    pub fn wait(self) -> Result<Image, Error> {
        self.submit().wait()
    }

    /// As [`wait`](Self::wait), but cancels the load and fails after `timeout`.
    pub fn wait_timeout(self, timeout: Duration) -> Result<Image, Error> {
        self.submit().wait_timeout(timeout)
    }

    /// Not part of the API: makes a `Low` request rank as a preload, for a platform's own form of one.
    #[doc(hidden)]
    pub fn rank_as_preload(mut self) -> Self {
        self.options_mut().ranks_as_preload = Some(true);
        self
    }

    /// Not part of the API: lets redirects lead only to these origins, which become part of the key.
    #[doc(hidden)]
    pub fn within_origins(mut self, origins: Arc<[String]>) -> Self {
        self.options_mut().allowed_origins = Some(origins);
        self
    }

    /// Loads into the caches for later. Give it the size and transformations that the later
    /// request will have. Here the default is [`Priority::Low`], below all that is shown.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    pub fn preload(mut self) -> RequestHandle {
        self.options_mut().priority.get_or_insert(Priority::Low);
        let spec = RequestSpec::new(self.draft, Output::Image, Consumer::Cache);
        let has_listeners =
            spec.parts.iter().any(|part| !part.listeners.is_empty() || part.on_progress.is_some());
        let delivery = if has_listeners { Delivery::Dispatcher } else { Delivery::Direct };
        self.manager.start(&Mailbox::new((), delivery), spec)
    }

    /// Gets the original bytes, once they have proved to be a whole picture. The size only picks
    /// a model's rendition, other options about pixels are ignored, and listeners hear only of failure.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    #[must_use = "dropping the future cancels the load"]
    pub fn bytes(self) -> Pending<Bytes> {
        self.start(Output::Bytes, |notice| match notice {
            Notice::Bytes(bytes) => Some(bytes.clone()),
            _ => None,
        })
    }

    /// Gets the picture's own size and format from its header, without decoding or fetching the rest.
    /// Only a format whose decoder cannot [`probe`](crate::Decoder::probe) is fetched and decoded whole.
    ///
    /// ```
    /// # use alight::{Alight, Image};
    /// # let (alight, photo) = (Alight::builder().build()?, Image::solid([255; 4]));
    /// let info = alight.application().load(photo).source_info().wait()?;
    /// assert_eq!(info.size.width, 1);
    /// # Ok::<(), alight::Error>(())
    /// ```
    #[must_use = "dropping the future cancels the load"]
    pub fn source_info(self) -> Pending<SourceInfo> {
        self.start(Output::SourceInfo, |notice| match notice {
            Notice::SourceInfo(info) => Some(info.clone()),
            _ => None,
        })
    }

    /// Brings the original into the disk cache and nothing into memory. Here the defaults are
    /// [`Priority::Low`] and [`DiskStrategy::Data`].
    ///
    /// `Ok` means that the entry is on disk. It fails if the server forbids storing it or the cache
    /// does not keep it, and at once without a disk cache or with a strategy that keeps no originals.
    ///
    /// With a file or bytes and a [`cache_key`](Self::cache_key), it seeds the cache, as after an
    /// upload: loads of a URL under that key then need no network.
    /// [Example](Request#stand-ins-progress-and-other-endings).
    #[must_use = "dropping the future cancels the download"]
    pub fn download(mut self) -> Pending<()> {
        let options = self.options_mut();
        options.priority.get_or_insert(Priority::Low);
        let strategy = *options.disk_strategy.get_or_insert(DiskStrategy::Data);
        if !strategy.reads_originals() || self.manager.lacks_disk_cache() {
            let message = "a download needs a disk cache, and a disk strategy that keeps originals";
            return Pending::failed(
                Error::new(ErrorKind::InvalidInput, message).about(self.source()),
            );
        }
        self.start(Output::Stored, |notice| matches!(notice, Notice::Stored).then_some(()))
    }

    pub(super) fn options_mut(&mut self) -> &mut RequestOptions {
        &mut self.draft.part.options
    }

    fn start<T: Send + 'static>(
        self,
        output: Output,
        pick: fn(&Notice) -> Option<T>,
    ) -> Pending<T> {
        let (reply, receiver) = Reply::new(pick);
        let mailbox = Mailbox::new(reply, Delivery::Direct);
        let spec = RequestSpec::new(self.draft, output, Consumer::Future);
        Pending::new(receiver, Some(self.manager.start(&mailbox, spec)))
    }
}

impl IntoFuture for Request {
    type Output = Result<Image, Error>;
    type IntoFuture = Pending<Image>;

    fn into_future(self) -> Pending<Image> {
        self.submit()
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let PartSpec { source, options, .. } = &self.draft.part;
        f.debug_struct("Request").field("source", source).field("options", options).finish()
    }
}
