//! How cache keys are made. They are written to disk, so none of this may change:
//! `docs/disk-format.md` describes it.

use crate::cache::{CacheKey, Digest, DigestWriter};
use crate::decode::{DecodeOptions, Downsample, Region};
use crate::image::PixelFormat;
use crate::options::RequestOptions;
use crate::record::{Record, Version};
use crate::source::{Source, SourceKind};

/// The digest that all entries of a source share. Bytes and images that are not to be cached go by
/// their address, which spares hashing them.
pub(crate) fn source_digest(source: &Source, cache_key: Option<&str>, by_content: bool) -> Digest {
    let mut digest = DigestWriter::new("source");
    match (cache_key, &source.0) {
        (Some(key), _) => digest.field("key").field(key),
        (_, SourceKind::Url(url)) => digest.field("url").field(&**url),
        (_, SourceKind::File(path)) => {
            digest.field("file").field(path.as_os_str().as_encoded_bytes())
        }
        (_, SourceKind::Asset(name)) => digest.field("asset").field(&**name),
        (_, SourceKind::Content(uri)) => digest.field("content").field(&**uri),
        (_, SourceKind::Bytes(bytes)) if by_content => digest.field("bytes").field(bytes),
        (_, SourceKind::Bytes(bytes)) => {
            digest.field("bytes-at").field(bytes.address().to_le_bytes())
        }
        (_, SourceKind::Image(image)) if by_content => digest
            .field(format_name(image.pixel_format()))
            .field(image.width().to_le_bytes())
            .field(image.pixels()),
        (_, SourceKind::Image(image)) => {
            digest.field("image-at").field(image.pixels().as_ptr().addr().to_le_bytes())
        }
        (_, SourceKind::None | SourceKind::Model(_)) => digest.field("none"),
    }
    .finish()
}

/// The two keys of one load.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Keys {
    /// The source as this caller sees it, which every size shares.
    pub(crate) original: CacheKey,
    /// That, with everything that decides the pixels.
    pub(crate) result: CacheKey,
}

impl Keys {
    pub(crate) fn new(source: Digest, options: &RequestOptions, decode: &DecodeOptions) -> Self {
        let identity = identity(source, options);
        let result = CacheKey::new(source, variant(identity, decode));
        Self { original: CacheKey::new(source, identity), result }
    }
}

fn identity(source: Digest, options: &RequestOptions) -> Digest {
    let keyed = options.headers.iter().filter(|_| options.cache_key.is_none());
    let mut headers: Vec<_> = keyed
        .map(|header| (header.name().to_ascii_lowercase(), header.value()))
        .filter(|(name, _)| name != "user-agent" && name != "referer")
        .collect();
    let is_plain = headers.is_empty()
        && options.signature.is_none()
        && options.header_provider.is_none()
        && options.allowed_origins.is_none();
    if is_plain {
        return source;
    }
    headers.sort();
    let mut digest = DigestWriter::new("identity");
    digest.field(source.to_bytes());
    if let Some(signature) = &options.signature {
        digest.field("signature").field(&**signature);
    }
    if let Some(provider) = &options.header_provider {
        digest.field("provider").field(provider.identity());
    }
    // What another load fetched may have come by way of any origin.
    for origin in options.allowed_origins.iter().flat_map(|origins| origins.iter()) {
        digest.field("origin").field(origin);
    }
    for (name, value) in headers {
        digest.field("header").field(name).field(value);
    }
    digest.finish()
}

/// An option at its default adds nothing, so that a new option leaves the old keys as they are.
fn variant(identity: Digest, decode: &DecodeOptions) -> Digest {
    let DecodeOptions {
        size,
        downsample,
        transforms,
        pixel_format,
        still,
        frame_time,
        frame_fraction,
        region,
        focal_point,
        current_color,
        rgb565_if_opaque,
        allow_incomplete,
    } = decode;
    let mut digest = DigestWriter::new("variant");
    digest.field(identity.to_bytes());
    if let Some(size) = size {
        digest.field("size").field(size.width.to_le_bytes()).field(size.height.to_le_bytes());
    }
    if let Some(downsample) = downsample {
        digest.field("downsample").field(downsample_name(*downsample));
    }
    for transform in transforms {
        digest.field("transform").field(&*transform.cache_key());
    }
    if *pixel_format != PixelFormat::Rgba8 {
        digest.field("format").field(format_name(*pixel_format));
    }
    if *still {
        digest.field("still");
    }
    if let Some(time) = frame_time {
        digest.field("frame-time").field(time.as_micros().to_le_bytes());
    }
    if let Some(fraction) = frame_fraction {
        digest.field("frame-fraction").field(fraction.to_le_bytes());
    }
    if let Some(Region { left, top, size }) = *region {
        let numbers = [left, top, size.width, size.height].map(u32::to_le_bytes);
        digest.field("region").field(numbers.as_flattened());
    }
    if let Some((x, y)) = focal_point {
        digest.field("focal-point").field(x.to_le_bytes()).field(y.to_le_bytes());
    }
    if let Some(rgba) = current_color {
        digest.field("current-color").field(rgba);
    }
    if *rgb565_if_opaque {
        digest.field("rgb565-if-opaque");
    }
    if *allow_incomplete {
        digest.field("allow-incomplete");
    }
    digest.finish()
}

fn format_name(format: PixelFormat) -> &'static str {
    match format {
        PixelFormat::Rgba8 => "rgba8",
        PixelFormat::PremultipliedRgba8 => "premultiplied-rgba8",
        PixelFormat::Rgb565 => "rgb565",
    }
}

fn downsample_name(downsample: Downsample) -> &'static str {
    match downsample {
        Downsample::CenterInside => "center-inside",
        Downsample::FitCenter => "fit-center",
        Downsample::CenterOutside => "center-outside",
        Downsample::AtLeast => "at-least",
        Downsample::AtMost => "at-most",
        Downsample::None => "none",
    }
}

/// One entry of the disk cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Record(CacheKey),
    Original(CacheKey, Version, u64),
    Result(CacheKey, Version),
}

impl Entry {
    pub(crate) fn original(key: CacheKey, record: &Record) -> Self {
        Self::Original(key, record.version, record.length)
    }

    pub(crate) fn disk_key(self, encoder: &str) -> CacheKey {
        let (purpose, key) = match self {
            Self::Record(key) => ("record", key),
            Self::Original(key, ..) => ("original", key),
            Self::Result(key, _) => ("result", key),
        };
        let mut digest = DigestWriter::new(purpose);
        digest.field(key.entry().to_bytes());
        match self {
            Self::Record(_) => &mut digest,
            Self::Original(_, version, length) => {
                digest.field(version.0.to_le_bytes()).field(length.to_le_bytes())
            }
            Self::Result(_, version) => digest.field(version.0.to_le_bytes()).field(encoder),
        };
        CacheKey::new(key.source(), digest.finish())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::decode_options;

    fn result_key(options: &RequestOptions) -> CacheKey {
        let source = DigestWriter::new("source").finish();
        Keys::new(source, options, &decode_options(options, None).unwrap()).result
    }

    #[test]
    fn an_option_changes_the_key_unless_it_is_at_its_default() {
        let plain = RequestOptions::new;
        let defaults =
            plain().focal_point(0.5, 0.5).rgb565_if_opaque(false).allow_incomplete(false);
        assert_eq!(result_key(&defaults), result_key(&plain()));
        let distinct = [
            plain(),
            plain().focal_point(0.5, 0.0),
            plain().focal_point(0.0, 0.5),
            plain().region(Region::new(0, 1, 2, 2)),
            plain().region(Region::new(1, 0, 2, 2)),
            plain().current_color([1, 2, 3, 255]),
            plain().frame_fraction(0.5),
            plain().rgb565_if_opaque(true),
            plain().allow_incomplete(true),
        ];
        for (index, options) in distinct.iter().enumerate() {
            assert_eq!(result_key(&plain().apply(options)), result_key(options));
            for other in &distinct[..index] {
                assert!(result_key(options) != result_key(other) && !options.is_equivalent(other));
            }
        }
    }
}
