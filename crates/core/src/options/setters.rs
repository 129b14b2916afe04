//! The setters that `Request` and `RequestOptions` share.

/// Expands inside an `impl` whose type has `options_mut`. They are inherent methods, not a trait's,
/// so that the one-line form needs no import.
macro_rules! option_setters {
    () => {
        /// Sets every option that `options` has.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn apply(mut self, options: &$crate::RequestOptions) -> Self {
            self.options_mut().override_with(options);
            self
        }

        /// Shown while loading and after a clear. Default: nothing.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn placeholder(mut self, image: $crate::Image) -> Self {
            self.options_mut().placeholder = Some(image);
            self
        }

        /// Shown when the load fails. Default: the placeholder.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn error(mut self, image: $crate::Image) -> Self {
            self.options_mut().error = Some(image);
            self
        }

        /// Shown when there is no source. Default: the error picture.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn fallback(mut self, image: $crate::Image) -> Self {
            self.options_mut().fallback = Some(image);
            self
        }

        /// The size to load for, in pixels. Without a transformation the picture fits inside and is
        /// never enlarged. Default: the target's size, else the picture's own.
        /// [Example](crate::RequestOptions#size).
        pub fn size(mut self, width: u32, height: u32) -> Self {
            self.options_mut().size =
                Some($crate::TargetSize::Pixels($crate::Size::new(width, height)));
            self
        }

        /// Loads at the picture's own size, whatever the target's.
        /// [Example](crate::RequestOptions#size).
        pub fn original_size(mut self) -> Self {
            self.options_mut().size = Some($crate::TargetSize::Original);
            self
        }

        /// Scales each side of the size by a factor above 0 and up to 1. The picture's own size is
        /// not scaled. Default: 1.
        /// [Example](crate::RequestOptions#size).
        pub fn size_multiplier(mut self, factor: f32) -> Self {
            self.options_mut().size_multiplier = Some(factor);
            self
        }

        /// How to scale towards the size. Default: as the transformations need, else fit inside.
        /// [Example](crate::RequestOptions#size).
        pub fn downsample(mut self, downsample: $crate::Downsample) -> Self {
            self.options_mut().downsample = Some(downsample);
            self
        }

        /// Replaces the transformations with this chain, which may be empty.
        /// Default: the target's, else none.
        /// [Example](crate::RequestOptions#shape).
        pub fn transforms(mut self, chain: impl IntoIterator<Item = $crate::Transform>) -> Self {
            let options = self.options_mut();
            options.transforms = Some(chain.into_iter().collect());
            options.keeps_target_transform = false;
            self
        }

        /// Replaces the transformations with this one, as `center_crop` and its kin do.
        /// [Example](crate::RequestOptions#shape).
        pub fn transform(self, transform: impl Into<$crate::Transform>) -> Self {
            self.transforms([transform.into()])
        }

        /// Adds a transformation after those already set:
        /// `.center_crop().then(Transform::RoundedCorners(8))`. If none was set, and none of those
        /// added is a crop or a fit, the target's own still applies: first, or after the last rotation.
        /// [Example](crate::RequestOptions#shape).
        pub fn then(mut self, transform: impl Into<$crate::Transform>) -> Self {
            let options = self.options_mut();
            options.keeps_target_transform |= options.transforms.is_none();
            options.transforms.get_or_insert_default().push(transform.into());
            self
        }

        /// Short for `transform(Transform::CenterCrop)`: exactly the size, cut from the middle.
        /// [Example](crate::RequestOptions#shape).
        pub fn center_crop(self) -> Self {
            self.transform($crate::Transform::CenterCrop)
        }

        /// Short for `transform(Transform::FitCenter)`: fits inside, enlarged if need be.
        /// [Example](crate::RequestOptions#shape).
        pub fn fit_center(self) -> Self {
            self.transform($crate::Transform::FitCenter)
        }

        /// Short for `transform(Transform::CenterInside)`: fits inside, never enlarged.
        /// [Example](crate::RequestOptions#shape).
        pub fn center_inside(self) -> Self {
            self.transform($crate::Transform::CenterInside)
        }

        /// Short for `transform(Transform::CircleCrop)`: the middle, as a circle.
        /// [Example](crate::RequestOptions#shape).
        pub fn circle_crop(self) -> Self {
            self.transform($crate::Transform::CircleCrop)
        }

        /// What crops keep nearest their middle, as shares of the width and the height from 0 to 1:
        /// `(0.5, 0.0)` keeps the top. Default: the centre.
        /// [Example](crate::RequestOptions#shape).
        pub fn focal_point(mut self, x: f32, y: f32) -> Self {
            self.options_mut().focal_point = Some((x, y));
            self
        }

        /// Loads only this part of the upright picture, in its own pixels. The size and the
        /// transformations then apply to the part. What lies past an edge is left out.
        /// [Example](crate::RequestOptions#size).
        pub fn region(mut self, region: $crate::Region) -> Self {
            self.options_mut().region = Some(region);
            self
        }

        /// The layout of the result. Default: RGBA with straight alpha.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn pixel_format(mut self, format: $crate::PixelFormat) -> Self {
            self.options_mut().pixel_format = Some(format);
            self
        }

        /// Gives RGB565 for a picture with no transparency, and the pixel format for any other. Each
        /// frame of an animation is judged alone. Default: `false`.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn rgb565_if_opaque(mut self, narrow: bool) -> Self {
            self.options_mut().rgb565_if_opaque = Some(narrow);
            self
        }

        /// With `false`, an animation gives its first frame as a still. Default: `true`.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn animate(mut self, animate: bool) -> Self {
            self.options_mut().animate = Some(animate);
            self
        }

        /// How often a target plays an animation. Default: as the file says.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn plays(mut self, plays: $crate::Plays) -> Self {
            self.options_mut().plays = Some(plays);
            self
        }

        /// Which frame of a video to show. Default: the first.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn frame_time(mut self, time: std::time::Duration) -> Self {
            self.options_mut().frame_time = Some(time);
            self.options_mut().frame_fraction = None;
            self
        }

        /// Shows the frame at this share of a video's length, from 0 to 1, instead of at a time.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn frame_fraction(mut self, fraction: f32) -> Self {
            self.options_mut().frame_fraction = Some(fraction);
            self
        }

        /// Shows what there is of a JPEG, PNG, GIF or animation whose file ends early, however much
        /// it lacks. A broken transfer still fails. Default: only for 2% of the rows, or the last frame.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn allow_incomplete(mut self, allow: bool) -> Self {
            self.options_mut().allow_incomplete = Some(allow);
            self
        }

        /// What an SVG's `currentColor` starts as, in straight RGBA. Default: black.
        /// [Example](crate::RequestOptions#pixels-and-frames).
        pub fn current_color(mut self, rgba: [u8; 4]) -> Self {
            self.options_mut().current_color = Some(rgba);
            self
        }

        /// Sends a target rough pictures while a progressive JPEG downloads. Default: `false`.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn previews(mut self, previews: bool) -> Self {
            self.options_mut().previews = Some(previews);
            self
        }

        /// How the picture replaces what the target shows. Default: at once.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn transition(mut self, transition: std::sync::Arc<dyn $crate::Transition>) -> Self {
            self.options_mut().transition =
                Some($crate::options::TransitionChoice::With(transition));
            self
        }

        /// Fades the picture in over 300 ms, unless it was in memory.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn cross_fade(self) -> Self {
            self.transition(std::sync::Arc::new($crate::CrossFade::default()))
        }

        /// Shows the picture at once, whatever the defaults say.
        /// [Example](crate::RequestOptions#while-there-is-no-picture).
        pub fn no_transition(mut self) -> Self {
            self.options_mut().transition = Some($crate::options::TransitionChoice::Without);
            self
        }

        /// The place in the queues. Default: `Normal`, `Low` for a preload, and one step higher for
        /// a thumbnail.
        /// [Example](crate::RequestOptions#the-download).
        pub fn priority(mut self, priority: $crate::Priority) -> Self {
            self.options_mut().priority = Some(priority);
            self
        }

        /// Retries temporary failures on a timer. Default: never.
        /// [Example](crate::RequestOptions#the-download).
        pub fn retry(mut self, policy: $crate::RetryPolicy) -> Self {
            self.options_mut().retry = Some(policy);
            self
        }

        /// How long to wait for a connection, and for each next byte. Default: the fetcher's own,
        /// which for HTTP is 10 s and 15 s.
        /// [Example](crate::RequestOptions#the-download).
        pub fn timeout(mut self, timeout: std::time::Duration) -> Self {
            self.options_mut().timeout = Some(timeout);
            self
        }

        /// How long a cached picture counts as current for this request, whatever its server said.
        /// Zero asks the server each time. A `no-store` picture is still never cached.
        /// Default: as the server says.
        /// [Example](crate::RequestOptions#caching).
        pub fn cache_lifetime(mut self, lifetime: std::time::Duration) -> Self {
            self.options_mut().cache_lifetime = Some(lifetime);
            self
        }

        /// Neither reads nor fills the memory cache. Default: `false`.
        /// [Example](crate::RequestOptions#caching).
        pub fn skip_memory_cache(mut self, skip: bool) -> Self {
            self.options_mut().skip_memory_cache = Some(skip);
            self
        }

        /// What to read from and write to the disk cache. Default: `Automatic`.
        /// [Example](crate::RequestOptions#caching).
        pub fn disk_strategy(mut self, strategy: $crate::DiskStrategy) -> Self {
            self.options_mut().disk_strategy = Some(strategy);
            self
        }

        /// Fails unless a cache has the picture, stale or not. Default: `false`.
        /// [Example](crate::RequestOptions#caching).
        pub fn only_from_cache(mut self, only: bool) -> Self {
            self.options_mut().only_from_cache = Some(only);
            self
        }

        /// Adds text to the cache key, such as a revision: a new signature loads afresh.
        /// [Example](crate::RequestOptions#caching).
        pub fn signature(mut self, signature: impl AsRef<str>) -> Self {
            self.options_mut().signature = Some(signature.as_ref().into());
            self
        }

        /// Names the picture in the caches instead of its source and headers, for signed URLs.
        /// [Example](crate::RequestOptions#caching).
        pub fn cache_key(mut self, key: impl AsRef<str>) -> Self {
            self.options_mut().cache_key = Some(key.as_ref().into());
            self
        }

        /// Sends a header, replacing any of the same name: `.header(("Authorization", token))`.
        /// All but `User-Agent` and `Referer` are part of the cache key.
        /// [Example](crate::RequestOptions#the-download).
        pub fn header(mut self, header: impl Into<$crate::Header>) -> Self {
            self.options_mut().put_header(header.into());
            self
        }

        /// Asks `provider` for headers at each download. Its identity is always part of the cache key.
        /// [Example](crate::RequestOptions#the-download).
        pub fn header_provider(
            mut self,
            provider: std::sync::Arc<dyn $crate::HeaderProvider>,
        ) -> Self {
            self.options_mut().header_provider = Some(provider);
            self
        }
    };
}

pub(crate) use option_setters;
