//! What went wrong, with which source.

use std::any::Any;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

/// The class of an [`Error`], for code that reacts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The load was cleared, or its host or loader is gone.
    Cancelled,
    /// The request has no source.
    NoSource,
    /// A URL, header, size or setting cannot be used as given.
    InvalidInput,
    /// Nothing built in or registered handles the source or its format.
    Unsupported,
    /// The file, asset or resource does not exist.
    NotFound,
    /// Local storage refused a read or a write.
    Io,
    /// The server could not be reached, or the connection broke. Temporary.
    Network,
    /// The server, or a caller's own deadline, ran out of time. Temporary.
    Timeout,
    /// The server's certificate or TLS settings were refused.
    Tls,
    /// The server answered with a status other than success: see [`Error::status`].
    Status,
    /// A redirect loops, is malformed, or leads somewhere not allowed.
    Redirect,
    /// The bytes are empty, a web page, or in no known picture format.
    NotAPicture,
    /// The body or its pixel data ends early.
    Truncated,
    /// The bytes break the rules of their format.
    Corrupt,
    /// The body or the picture is past one of the [`Limits`](crate::Limits).
    Limit,
    /// The request allows only the caches, and they do not have it.
    NotCached,
    /// A fetcher, decoder or transformation panicked.
    Panicked,
    /// Any other failure of a part that the application registered.
    Other,
}

/// Why a load failed. Cheap to clone.
///
/// It prints as `source: what happened`, never with credentials or a query string.
///
/// ```
/// # use alight::{Alight, ErrorKind};
/// # let alight = Alight::builder().build()?;
/// let error = alight.application().load(b"<html>Sign in</html>").wait().unwrap_err();
/// assert_eq!((error.kind(), error.is_temporary()), (ErrorKind::NotAPicture, false));
/// assert!(error.message().contains("web page"));
/// # Ok::<(), alight::Error>(())
/// ```
#[derive(Clone)]
pub struct Error(Arc<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    message: String,
    subject: Option<String>,
    cause: Option<Arc<dyn std::error::Error + Send + Sync>>,
    temporary: bool,
    /// Whether a network's login page would cause it, so that another network may not.
    may_be_login_page: bool,
    status: Option<u16>,
    retry_after: Option<Duration>,
}

impl Error {
    /// An error whose `message` tells a person the whole story. The loader adds the source's name.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Arc::new(Details {
            kind,
            message: message.into(),
            subject: None,
            cause: None,
            temporary: matches!(kind, ErrorKind::Network | ErrorKind::Timeout),
            may_be_login_page: false,
            status: None,
            retry_after: None,
        }))
    }

    /// An error of kind [`ErrorKind::Cancelled`].
    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the load was cancelled")
    }

    /// Keeps the lower-level error, for [`std::error::Error::source`]. It is not printed.
    #[must_use]
    pub fn with_cause(self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        self.edit(|details| details.cause = Some(cause.into().into()))
    }

    /// Records an HTTP status. 408, 429 and 5xx make the error temporary.
    #[must_use]
    pub fn with_status(self, status: u16) -> Self {
        self.edit(|details| {
            details.status = Some(status);
            details.temporary = matches!(status, 408 | 429 | 500..=599);
        })
    }

    /// Records how long the server asked to be left alone.
    #[must_use]
    pub fn with_retry_after(self, delay: Duration) -> Self {
        self.edit(|details| details.retry_after = Some(delay))
    }

    /// Overrides what [`is_temporary`](Self::is_temporary) says.
    #[must_use]
    pub fn with_temporary(self, temporary: bool) -> Self {
        self.edit(|details| details.temporary = temporary)
    }

    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What happened, without the source's name.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether trying again may help. Such loads are retried; others only if a network's login page
    /// may have caused the error, and the network has changed.
    pub fn is_temporary(&self) -> bool {
        self.0.temporary
    }

    /// The HTTP status, if the server sent one.
    pub fn status(&self) -> Option<u16> {
        self.0.status
    }

    /// The server's `Retry-After`, if it sent one.
    pub fn retry_after(&self) -> Option<Duration> {
        self.0.retry_after
    }

    /// Notes that a server caused the error. Behind a login page, every server seems to answer with
    /// a web page, a redirect or a wrong certificate.
    pub(crate) fn of_remote_source(self) -> Self {
        let fits =
            matches!(self.kind(), ErrorKind::NotAPicture | ErrorKind::Redirect | ErrorKind::Tls);
        self.edit(|details| details.may_be_login_page = fits)
    }

    pub(crate) fn may_be_login_page(&self) -> bool {
        self.0.may_be_login_page
    }

    /// Whether a decoder found fault with its input, and not with the request or the machine.
    pub(crate) fn blames_the_bytes(&self) -> bool {
        use ErrorKind::{Corrupt, NotAPicture, Truncated, Unsupported};
        matches!(self.kind(), NotAPicture | Truncated | Corrupt | Unsupported)
    }

    /// Whether the source says that the picture no longer exists.
    pub(crate) fn means_gone(&self) -> bool {
        self.kind() == ErrorKind::NotFound || matches!(self.status(), Some(404 | 410))
    }

    /// Names the source that the error is about.
    pub(crate) fn about(self, subject: &impl fmt::Display) -> Self {
        self.edit(|details| details.subject = Some(subject.to_string()))
    }

    pub(crate) fn from_panic(culprit: &str, payload: &(dyn Any + Send)) -> Self {
        let text = payload
            .downcast_ref::<&str>()
            .copied()
            .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
            .unwrap_or("no message");
        Self::new(ErrorKind::Panicked, format!("{culprit} panicked: {text}"))
    }

    fn edit(mut self, change: impl FnOnce(&mut Details)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }
}

/// Runs code that others wrote, so that its panic fails one load and no thread.
pub(crate) fn contain<T>(
    culprit: &str,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|payload| Err(Error::from_panic(culprit, &*payload)))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0.subject {
            Some(subject) => write!(f, "{subject}: {}", self.0.message),
            None => f.write_str(&self.0.message),
        }
    }
}

// The cause stays out: another library's text may hold a whole URL.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.0.kind)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_deref().map(|cause| cause as _)
    }
}
