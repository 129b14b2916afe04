//! A request as the engine runs it: a tree of loads, flattened and frozen.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Priority, RequestListener, RequestOptions};
use crate::error::{Error, ErrorKind};
use crate::fetch::Progress;
use crate::image::Image;
use crate::source::Source;

/// What the caller gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Output {
    Image,
    /// The original bytes, once they have proved to be a picture.
    Bytes,
    /// Nothing, once the original is in the disk cache.
    Stored,
    /// The size and format of the source, from as few of its bytes as tell them.
    SourceInfo,
}

/// Whom a request is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Consumer {
    /// A target, which keeps the request after its result.
    Target,
    /// A future. The request ends with its result.
    Future,
    /// The caches, as for a preload. The request ends with its result.
    Cache,
}

/// A request while it is being built.
#[derive(Clone)]
pub(crate) struct RequestDraft {
    pub(crate) part: PartSpec,
    pub(crate) thumbnail: Option<Box<RequestDraft>>,
    pub(crate) on_error: Option<Box<RequestDraft>>,
}

impl RequestDraft {
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        let both = |a: &Option<Box<Self>>, b: &Option<Box<Self>>| match (a, b) {
            (Some(a), Some(b)) => a.is_equivalent(b),
            _ => a.is_none() && b.is_none(),
        };
        self.part.is_equivalent(&other.part)
            && both(&self.thumbnail, &other.thumbnail)
            && both(&self.on_error, &other.on_error)
    }
}

/// One load of a request: the main one, a thumbnail or an error request.
#[derive(Clone, Default)]
pub(crate) struct PartSpec {
    pub(crate) source: Source,
    pub(crate) options: RequestOptions,
    pub(crate) listeners: Vec<Arc<dyn RequestListener>>,
    pub(crate) on_progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    pub(crate) is_thumbnail: bool,
    /// The part whose failure starts this one.
    pub(crate) after: Option<usize>,
}

impl PartSpec {
    fn is_equivalent(&self, other: &Self) -> bool {
        self.source == other.source && self.options.is_equivalent(&other.options)
    }

    pub(crate) fn priority(&self) -> Priority {
        self.options.priority.unwrap_or_default()
    }

    pub(crate) fn picture_for(&self, error: &Error) -> Option<Image> {
        let RequestOptions { fallback, error: broken, placeholder, .. } = &self.options;
        let fallback = fallback.as_ref().filter(|_| error.kind() == ErrorKind::NoSource);
        fallback.or(broken.as_ref()).or(placeholder.as_ref()).cloned()
    }
}

/// The parts of a request, best first: a part's picture replaces that of any later one.
/// The main load is part 0.
pub(crate) struct RequestSpec {
    pub(crate) parts: SmallVec<[PartSpec; 1]>,
    pub(crate) output: Output,
    pub(crate) consumer: Consumer,
}

impl RequestSpec {
    pub(crate) fn new(draft: RequestDraft, output: Output, consumer: Consumer) -> Self {
        let mut spec = Self { parts: SmallVec::new(), output, consumer };
        spec.add(draft);
        spec
    }

    fn add(&mut self, draft: RequestDraft) {
        let index = self.parts.len();
        self.parts.push(draft.part);
        if let Some(mut on_error) = draft.on_error {
            let owner = &self.parts[index];
            let part = &mut on_error.part;
            part.is_thumbnail = owner.is_thumbnail;
            part.after = Some(index);
            inherit(&mut part.options, owner, owner.priority());
            self.add(*on_error);
        }
        if let Some(mut thumbnail) = draft.thumbnail.filter(|_| self.is_bound()) {
            let owner = &self.parts[index];
            let part = &mut thumbnail.part;
            part.is_thumbnail = true;
            part.after = owner.after;
            inherit(&mut part.options, owner, owner.priority().raised());
            self.add(*thumbnail);
        }
    }

    pub(crate) fn main(&self) -> &PartSpec {
        &self.parts[0]
    }

    pub(crate) fn is_bound(&self) -> bool {
        self.consumer == Consumer::Target
    }

    pub(crate) fn placeholder(&self) -> Option<Image> {
        self.main().options.placeholder.clone()
    }

    /// Compares models and transformations, so it runs the user's code.
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        self.parts.len() == other.parts.len()
            && self.parts.iter().zip(&other.parts).all(|(a, b)| {
                (a.is_thumbnail, a.after) == (b.is_thumbnail, b.after) && a.is_equivalent(b)
            })
    }
}

fn inherit(options: &mut RequestOptions, owner: &PartSpec, priority: Priority) {
    options.size = options.size.or(owner.options.size);
    options.priority = options.priority.or(Some(priority));
    if options.transition.is_none() {
        options.transition.clone_from(&owner.options.transition);
    }
}
