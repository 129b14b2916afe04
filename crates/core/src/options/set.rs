//! A set of options, and how two are combined and compared.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use super::{DiskStrategy, Priority, RetryPolicy, Transition, option_setters};
use crate::decode::{Downsample, Region, Transform};
use crate::fetch::{Header, HeaderProvider};
use crate::image::{Image, PixelFormat, Plays};
use crate::target::TargetSize;

/// Options to share between requests, as defaults or through [`Request::apply`](crate::Request::apply).
///
/// It has the same setters as a request, and holds only those that were called.
///
/// ```
/// # use alight_core::{Image, RequestOptions};
/// let avatar = RequestOptions::new().size(96, 96).circle_crop().placeholder(Image::solid([0; 4]));
/// ```
#[doc = include_str!("examples.md")]
#[derive(Clone, Default)]
#[must_use]
pub struct RequestOptions {
    pub(crate) placeholder: Option<Image>,
    pub(crate) error: Option<Image>,
    pub(crate) fallback: Option<Image>,
    /// In place of the target's. It is never `Unknown`.
    pub(crate) size: Option<TargetSize>,
    pub(crate) size_multiplier: Option<f32>,
    pub(crate) downsample: Option<Downsample>,
    pub(crate) transforms: Option<Vec<Transform>>,
    /// Whether `transforms` were only added to, so that the target's own still applies.
    pub(crate) keeps_target_transform: bool,
    pub(crate) pixel_format: Option<PixelFormat>,
    pub(crate) animate: Option<bool>,
    pub(crate) plays: Option<Plays>,
    pub(crate) frame_time: Option<Duration>,
    pub(crate) frame_fraction: Option<f32>,
    pub(crate) region: Option<Region>,
    pub(crate) focal_point: Option<(f32, f32)>,
    pub(crate) current_color: Option<[u8; 4]>,
    pub(crate) rgb565_if_opaque: Option<bool>,
    pub(crate) allow_incomplete: Option<bool>,
    pub(crate) previews: Option<bool>,
    pub(crate) transition: Option<TransitionChoice>,
    pub(crate) priority: Option<Priority>,
    /// Set by a platform that makes its preloads from targets and futures.
    pub(crate) ranks_as_preload: Option<bool>,
    pub(crate) retry: Option<RetryPolicy>,
    pub(crate) timeout: Option<Duration>,
    pub(crate) cache_lifetime: Option<Duration>,
    pub(crate) skip_memory_cache: Option<bool>,
    pub(crate) disk_strategy: Option<DiskStrategy>,
    pub(crate) only_from_cache: Option<bool>,
    pub(crate) signature: Option<Arc<str>>,
    pub(crate) cache_key: Option<Arc<str>>,
    /// Set for a URL that is not trusted, so that no redirect leads it elsewhere.
    pub(crate) allowed_origins: Option<Arc<[String]>>,
    pub(crate) headers: Vec<Header>,
    pub(crate) header_provider: Option<Arc<dyn HeaderProvider>>,
}

/// What a request says about transitions. Having none is a choice too: it overrides a default.
#[derive(Clone)]
pub(crate) enum TransitionChoice {
    Without,
    With(Arc<dyn Transition>),
}

impl RequestOptions {
    /// No option set.
    pub fn new() -> Self {
        Self::default()
    }

    option_setters!();

    fn options_mut(&mut self) -> &mut Self {
        self
    }

    pub(crate) fn put_header(&mut self, header: Header) {
        self.headers.retain(|old| !old.name().eq_ignore_ascii_case(header.name()));
        self.headers.push(header);
    }

    /// Adds the target's transformation, unless the caller chose others.
    pub(crate) fn fit_target(&mut self, transform: &Transform) {
        use Transform::{CenterCrop, CenterInside, CircleCrop, FitCenter};
        let fits =
            |step: &Transform| matches!(step, CenterCrop | CircleCrop | FitCenter | CenterInside);
        let is_open = |chain: &Vec<_>| self.keeps_target_transform && !chain.iter().any(fits);
        if self.transforms.as_ref().is_none_or(is_open) {
            let chain = self.transforms.get_or_insert_default();
            // A turn changes the shape that has to fit.
            let last_turn = chain.iter().rposition(|step| matches!(step, Transform::Rotate(_)));
            chain.insert(last_turn.map_or(0, |index| index + 1), transform.clone());
        }
    }

    pub(crate) fn override_with(&mut self, other: &Self) {
        if other.transforms.is_some() {
            self.keeps_target_transform = other.keeps_target_transform;
        }
        // They are two ways to name one frame, so the later replaces the earlier.
        if other.frame_time.is_some() {
            self.frame_fraction = None;
        }
        macro_rules! take_if_set {
            ($($field:ident)+) => {$(
                if other.$field.is_some() {
                    self.$field.clone_from(&other.$field);
                }
            )+};
        }
        take_if_set!(
            placeholder error fallback size size_multiplier downsample transforms pixel_format animate
            plays frame_time previews transition priority ranks_as_preload retry skip_memory_cache disk_strategy
            only_from_cache signature cache_key header_provider timeout cache_lifetime allowed_origins
            frame_fraction region focal_point current_color rgb565_if_opaque allow_incomplete
        );
        other.headers.iter().for_each(|header| self.put_header(header.clone()));
    }

    /// Whether a load with these options can go on in place of one with `other`. Priority, retries
    /// and the transition do not count: the load takes them over.
    pub(crate) fn is_equivalent(&self, other: &Self) -> bool {
        macro_rules! equal {
            ($($field:ident)+) => { $(self.$field == other.$field)&&+ };
        }
        let identity = |options: &Self| options.header_provider.as_ref().map(|p| p.identity());
        equal!(
            size size_multiplier downsample transforms pixel_format animate plays frame_time previews
            keeps_target_transform skip_memory_cache disk_strategy only_from_cache signature cache_key
            headers timeout cache_lifetime allowed_origins
            frame_fraction region focal_point current_color rgb565_if_opaque allow_incomplete
        ) && look_alike(&self.placeholder, &other.placeholder)
            && look_alike(&self.error, &other.error)
            && look_alike(&self.fallback, &other.fallback)
            && identity(self) == identity(other)
    }
}

fn look_alike(a: &Option<Image>, b: &Option<Image>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => {
            a.ptr_eq(b)
                || (a.size(), a.pixel_format(), a.pixels())
                    == (b.size(), b.pixel_format(), b.pixels())
        }
        _ => a.is_none() && b.is_none(),
    }
}

impl fmt::Debug for RequestOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RequestOptions")
            .field("size", &self.size)
            .field("transforms", &self.transforms)
            .field("priority", &self.priority)
            .finish_non_exhaustive()
    }
}
