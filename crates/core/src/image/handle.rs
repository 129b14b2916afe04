//! The shared handle to decoded pixels.

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock, Weak};

use super::animation::Playable;
use super::{ExternalPixels, Origin, PixelFormat, SourceInfo};
use crate::buffer::Buffer;
use crate::cache::{CacheKey, Digest};
use crate::error::{Error, ErrorKind};
use crate::size::Size;
use crate::version::KnownVersion;

/// A decoded picture: a cheap, immutable, shared handle.
///
/// While any clone is alive the pixels stay as they are. When the last is dropped they move to the
/// memory cache, and from there to the buffer pool.
///
/// ```
/// # use alight_core::Image;
/// let grey = Image::solid([128, 128, 128, 255]);
/// assert_eq!((grey.width(), grey.pixel(0, 0)), (1, Some([128, 128, 128, 255])));
/// ```
#[derive(Clone)]
pub struct Image {
    pixels: Arc<Pixels>,
    provenance: Option<Arc<Provenance>>,
    lease: Option<Arc<Lease>>,
    origin: Origin,
}

struct Pixels {
    buffer: Buffer,
    /// If a platform holds the pixels, the buffer is empty.
    external: Option<Box<dyn ExternalPixels>>,
    size: Size,
    format: PixelFormat,
    content_digest: OnceLock<Digest>,
}

/// What a load knows about its result. It is one allocation, so that a handle is cheap to clone.
#[derive(Clone, Default)]
struct Provenance {
    playable: Option<Arc<dyn Playable>>,
    source_info: Option<SourceInfo>,
    identity: Option<ResultIdentity>,
}

/// Which result an image is, and of which version of its source.
#[derive(Clone)]
pub(crate) struct ResultIdentity {
    pub(crate) key: CacheKey,
    pub(crate) version: Arc<KnownVersion>,
}

type OnRelease = Box<dyn FnOnce(Image) + Send + Sync>;

/// Shared by the holders of a cached image. The last to let go tells the cache.
struct Lease(Option<(Image, OnRelease)>);

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some((image, on_release)) = self.0.take() {
            on_release(image);
        }
    }
}

impl Image {
    /// Wraps pixels, row after row from the top.
    ///
    /// # Errors
    /// If the size is empty, or `pixels` is not exactly as long as the size and format need.
    pub fn new(size: Size, format: PixelFormat, pixels: impl Into<Buffer>) -> Result<Self, Error> {
        let mut buffer = pixels.into();
        let needed = size.area().saturating_mul(format.bytes_per_pixel() as u64);
        if size.is_empty() || buffer.len() as u64 != needed {
            let message = format!("{} bytes do not make a {size} {format:?} image", buffer.len());
            return Err(Error::new(ErrorKind::InvalidInput, message));
        }
        // A pool may lend a far larger buffer, which an image that lives long should not keep.
        buffer.release_spare_capacity();
        Ok(Self::from_parts(size, format, buffer))
    }

    /// One pixel of one colour, which makes a plain placeholder.
    pub fn solid(rgba: [u8; 4]) -> Self {
        Self::from_parts(Size::new(1, 1), PixelFormat::Rgba8, rgba.to_vec().into())
    }

    fn from_parts(size: Size, format: PixelFormat, buffer: Buffer) -> Self {
        let pixels = Arc::new(Pixels {
            buffer,
            external: None,
            size,
            format,
            content_digest: OnceLock::new(),
        });
        Self { pixels, provenance: None, lease: None, origin: Origin::Memory }
    }

    /// Width and height.
    pub fn size(&self) -> Size {
        self.pixels.size
    }

    /// Pixels across.
    pub fn width(&self) -> u32 {
        self.size().width
    }

    /// Pixels down.
    pub fn height(&self) -> u32 {
        self.size().height
    }

    /// The layout of [`pixels`](Self::pixels).
    pub fn pixel_format(&self) -> PixelFormat {
        self.pixels.format
    }

    /// The rows from the top, without padding. For an animation, its first frame.
    pub fn pixels(&self) -> &[u8] {
        self.pixels.external.as_ref().map_or(&self.pixels.buffer, |external| external.pixels())
    }

    /// The pixels as RGBA with straight alpha, which most toolkits take. They are copied only if
    /// they are in another format.
    pub fn straight_rgba(&self) -> Cow<'_, [u8]> {
        let format = self.pixel_format();
        if format == PixelFormat::Rgba8 {
            return self.pixels().into();
        }
        let pixels = self.pixels().chunks(format.bytes_per_pixel());
        pixels.flat_map(|pixel| format.to_straight_rgba(pixel)).collect()
    }

    /// One pixel as red, green, blue and straight alpha, whatever the format. `None` if outside.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        if x >= self.width() || y >= self.height() {
            return None;
        }
        let index = y as usize * self.width() as usize + x as usize;
        let bytes = &self.pixels()[index * self.pixel_format().bytes_per_pixel()..];
        Some(self.pixel_format().to_straight_rgba(bytes))
    }

    /// The tier that answered the load. An image made by hand says [`Origin::Memory`].
    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The size and format of the source, from whichever tier the image came. `None` for an image
    /// made by hand, a preview, a later frame, or a result that was stored on disk without these facts.
    pub fn source_info(&self) -> Option<&SourceInfo> {
        self.provenance.as_ref()?.source_info.as_ref()
    }

    /// The memory that the image keeps alive, which is what it costs in a cache.
    pub fn memory_bytes(&self) -> usize {
        let encoded = self.playable().map_or(0, |playable| playable.encoded_bytes());
        let external = self.pixels.external.as_ref().map_or(0, |external| external.memory_bytes());
        self.pixels.buffer.capacity() + external + encoded
    }

    /// Whether both handles are to the very same pixels, so that a texture need not be uploaded again.
    pub fn ptr_eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.pixels, &other.pixels)
    }

    /// For a [`MemoryCache`](crate::MemoryCache): a new handle to the same pixels, and a weak one
    /// to find it by. When it and all its clones are dropped, `on_release` gets `self` back.
    pub fn lease(self, on_release: impl FnOnce(Self) + Send + Sync + 'static) -> (Self, WeakImage) {
        let mut leased = self.clone();
        let lease = Arc::new(Lease(Some((self, Box::new(on_release)))));
        let weak = WeakImage(Arc::downgrade(&lease));
        leased.lease = Some(lease);
        (leased, weak)
    }

    /// Not part of the API: an image whose pixels, of this size and format, are in `external`.
    #[doc(hidden)]
    pub fn external(size: Size, format: PixelFormat, external: impl ExternalPixels) -> Self {
        let mut image = Self::from_parts(size, format, Buffer::default());
        Arc::get_mut(&mut image.pixels).expect("it is new").external = Some(Box::new(external));
        image
    }

    /// Not part of the API: what holds the pixels, if that is a `T`.
    #[doc(hidden)]
    pub fn external_pixels<T: ExternalPixels>(&self) -> Option<&T> {
        (self.pixels.external.as_deref()? as &dyn std::any::Any).downcast_ref()
    }

    /// The same pixels, for a holder that should not keep them counted as in use.
    pub(crate) fn unleased(&self) -> Self {
        let pixels = self.pixels.clone();
        Self { pixels, provenance: self.provenance.clone(), lease: None, origin: self.origin }
    }

    /// Tells these pixels from all others that are alive.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.pixels).addr()
    }

    pub(crate) fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    pub(crate) fn with_source_info(self, source_info: SourceInfo) -> Self {
        self.edit(|provenance| provenance.source_info = Some(source_info))
    }

    pub(crate) fn with_animation(self, playable: Arc<dyn Playable>) -> Self {
        self.edit(|provenance| provenance.playable = Some(playable))
    }

    pub(crate) fn with_identity(self, identity: ResultIdentity) -> Self {
        self.edit(|provenance| provenance.identity = Some(identity))
    }

    pub(super) fn playable(&self) -> Option<&Arc<dyn Playable>> {
        self.provenance.as_ref()?.playable.as_ref()
    }

    /// `None` for an image that is not the result of a load.
    pub(crate) fn identity(&self) -> Option<&ResultIdentity> {
        self.provenance.as_ref()?.identity.as_ref()
    }

    /// The cache key of its pixels once it has been worked out, so that they are hashed only once.
    pub(crate) fn content_digest(&self) -> &OnceLock<Digest> {
        &self.pixels.content_digest
    }

    fn edit(mut self, change: impl FnOnce(&mut Provenance)) -> Self {
        change(Arc::make_mut(self.provenance.get_or_insert_default()));
        self
    }
}

/// The [`pixels`](Image::pixels), so that a toolkit can own an image as it would a buffer.
impl AsRef<[u8]> for Image {
    fn as_ref(&self) -> &[u8] {
        self.pixels()
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({} {:?} from {})", self.size(), self.pixel_format(), self.origin)
    }
}

/// Finds an image from [`Image::lease`] for as long as someone holds it.
#[derive(Clone, Debug)]
pub struct WeakImage(Weak<Lease>);

impl WeakImage {
    /// Another handle under the same lease, unless the last one is gone.
    pub fn upgrade(&self) -> Option<Image> {
        let lease = self.0.upgrade()?;
        let image = lease.0.as_ref()?.0.clone();
        Some(Image { lease: Some(lease), ..image })
    }
}
