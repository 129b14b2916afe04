//! Android's own decoders, for what the built-in ones lack.

mod content_kind;

use std::sync::Arc;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, ErrorKind, Layout, Size};
pub(crate) use content_kind::{ContentKind, DRAWABLE_HEAD};
use jni::Env;

use crate::bitmap::{read_bitmap, size_of};
use crate::java::{self, Callbacks, Closeable};
use crate::local::unreadable;

/// The decoders to ask after all others.
pub fn platform_decoders() -> [Arc<dyn Decoder>; 3] {
    [ContentKind::Still, ContentKind::Video, ContentKind::Drawable]
        .map(|kind| Arc::new(PlatformDecoder(kind)) as _)
}

/// Has Android draw one kind of content near the wanted size. The renderer does the rest.
struct PlatformDecoder(ContentKind);

impl Decoder for PlatformDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        ContentKind::of(bytes).is_some_and(|(kind, _)| kind == self.0)
    }

    fn opens_file(&self) -> bool {
        self.0 != ContentKind::Still
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let media_type = ContentKind::of(request.bytes()).map(|(_, media_type)| media_type);
        let refused = |cause| refusal(cause, media_type.unwrap_or_default());
        let (picture, source_size) =
            java::try_call(|env| self.open(env, request)).map_err(refused)?;
        request.limits().check_size(source_size)?;

        let mut wanted = request.options().scaled_size(source_size);
        if self.0 != ContentKind::Drawable && wanted.area() > source_size.area() {
            wanted = source_size;
        }
        request.limits().check_size(wanted)?;
        // A codec may hold the whole picture, in planes of a byte and a half a pixel.
        request.reserve(source_size.area() * 3 / 2 + wanted.area() * 8)?;
        let mut decoded =
            java::try_call(|env| draw(env, &picture, wanted, request)).map_err(refused)?;
        decoded.source_size = source_size;
        decoded.media_type = media_type;
        Ok(decoded)
    }
}

impl PlatformDecoder {
    /// Reads the header. The result must be dropped before `request`.
    #[allow(unsafe_code, reason = "Java reads the encoded bytes where they are")]
    fn open(
        &self,
        env: &mut Env<'_>,
        request: &DecodeRequest,
    ) -> jni::errors::Result<(Closeable, Size)> {
        let kind = env.new_string(format!("{:?}", self.0))?;
        let name = env.new_string(request.file().unwrap_or("".as_ref()).to_string_lossy())?;
        let bytes = request.bytes();
        // SAFETY: Java only reads the buffer, and not after the picture is closed. `decode` closes
        // it while it still borrows the request.
        let buffer = unsafe { env.new_direct_byte_buffer(bytes.as_ptr().cast_mut(), bytes.len()) }?;
        let picture = Callbacks::open_picture(env, &kind, &name, &buffer)?;
        let picture = Closeable(env.new_global_ref(picture)?);
        let size = size_of(env, &picture.0)?;
        Ok((picture, size))
    }
}

fn draw(
    env: &mut Env<'_>,
    picture: &Closeable,
    wanted: Size,
    request: &DecodeRequest,
) -> jni::errors::Result<Decoded> {
    const ANY_FRAME: i64 = -1;
    let time = request.options().frame_time;
    let micros = time.map_or(ANY_FRAME, |time| time.as_micros().try_into().unwrap_or(i64::MAX));
    let width = wanted.width.cast_signed();
    let height = wanted.height.cast_signed();
    let bitmap = Callbacks::draw_picture(env, &picture.0, width, height, micros)?;
    let size = size_of(env, &bitmap)?;
    let mut pixels = request.buffer(size.area() as usize * 4);
    read_bitmap(env, &bitmap, &mut pixels, false)?;
    Callbacks::recycle_bitmap(env, &bitmap)?;
    Ok(Decoded::new(size, Layout::PremultipliedRgba, pixels))
}

/// Android does not say whether it lacks a codec or the data is broken.
fn refusal(cause: jni::errors::Error, media_type: &str) -> Error {
    let jni::errors::Error::CaughtJavaException { name, .. } = &cause else {
        return unreadable(cause);
    };
    match name.as_str() {
        "java.io.FileNotFoundException" | "java.lang.SecurityException" => unreadable(cause),
        "java.lang.OutOfMemoryError" => {
            Error::new(ErrorKind::Limit, "the picture does not fit in the app's memory")
        }
        _ => Error::new(
            ErrorKind::Unsupported,
            format!("this {media_type} is damaged, or this device has no decoder for it"),
        ),
    }
}
