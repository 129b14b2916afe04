//! Tells from a header which of Android's decoders to ask.

/// Stands for the bytes of a drawable, which only Android's resources can read.
pub(crate) const DRAWABLE_HEAD: &[u8] = b"\0android drawable\0";

/// The names are those that Java's `PlatformPicture.open` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ContentKind {
    /// For `ImageDecoder`.
    Still,
    /// For `MediaMetadataRetriever`.
    Video,
    /// A vector, shape, colour or other resource that is not a picture file.
    Drawable,
}

impl ContentKind {
    /// The kind and the media type of content that starts with `head`. The common formats are here
    /// for a library that was built without them.
    pub(crate) fn of(head: &[u8]) -> Option<(Self, &'static str)> {
        use ContentKind::{Drawable, Still, Video};
        let has =
            |at: usize, text: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(text));
        let is_packet = |index: usize| has(index * 188, b"G");
        Some(match head {
            DRAWABLE_HEAD => (Drawable, "application/xml"),
            [_, _, _, _, b'f', b't', b'y', b'p', ..] => Self::of_brands(head),
            [0xff, 0xd8, 0xff, ..] => (Still, "image/jpeg"),
            [0x89, b'P', b'N', b'G', ..] => (Still, "image/png"),
            [b'G', b'I', b'F', b'8', ..] => (Still, "image/gif"),
            // DNG and most cameras' raw files.
            [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => (Still, "image/tiff"),
            [0x1a, 0x45, 0xdf, 0xa3, ..] => (Video, "video/x-matroska"),
            [0, 0, 1, 0xba, ..] => (Video, "video/mpeg"),
            [0..32, ..] if has(4, b"moov") || has(4, b"mdat") || has(4, b"wide") => {
                (Video, "video/quicktime")
            }
            _ if has(0, b"RIFF") && has(8, b"WEBP") => (Still, "image/webp"),
            _ if has(0, b"RIFF") && has(8, b"AVI ") => (Video, "video/x-msvideo"),
            _ if has(0, b"BM") && has(15, &[0; 3]) => (Still, "image/bmp"),
            _ if (0..4).all(is_packet) => (Video, "video/mp2t"),
            _ => return None,
        })
    }

    /// Videos share their container with AVIF and HEIF. The first box lists its brands.
    fn of_brands(head: &[u8]) -> (Self, &'static str) {
        let words = head.as_chunks::<4>().0;
        let brands = || words.iter().take(u32::from_be_bytes(words[0]) as usize / 4).skip(2);
        if brands().any(|brand| matches!(brand, b"avif" | b"avis")) {
            (Self::Still, "image/avif")
        } else if brands().any(|brand| matches!(brand, b"heic" | b"heix" | b"mif1" | b"msf1")) {
            (Self::Still, "image/heif")
        } else {
            (Self::Video, "video/mp4")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brands_tell_pictures_from_videos() {
        let media_type = |head: &[u8]| ContentKind::of(head).map(|(_, media_type)| media_type);
        assert_eq!(media_type(b"\0\0\0\x14ftypmif1\0\0\0\0avif"), Some("image/avif"));
        assert_eq!(media_type(b"\0\0\0\x14ftypheic\0\0\0\0mif1"), Some("image/heif"));
        assert_eq!(media_type(b"\0\0\0\x10ftypisom\0\0\0\0heic"), Some("video/mp4"));
        assert_eq!(media_type(b"\0\0\0\0ftyp"), Some("video/mp4"));
        assert_eq!(media_type(b"<html>"), None);
        assert_eq!(media_type(b""), None);
    }
}
