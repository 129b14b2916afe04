//! Formats by their signatures.

use super::text::Text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Jpeg,
    Png,
    Gif,
    WebP,
    Bmp,
    Ico,
    Avif,
    Heic,
    Jxl,
    Tiff,
    Svg,
    /// It may hold an SVG.
    Gzip,
    /// A video, or sound that may have cover art, with ffmpeg's name for the container.
    Video(&'static str),
    /// A picture format with no decoder here, by name.
    Foreign(&'static str),
}

/// In a signature, `?` stands for any byte.
const SIGNATURES: &[(&[u8], Format)] = &[
    (b"\xff\xd8\xff", Format::Jpeg),
    (b"\x89PNG\r\n\x1a\n", Format::Png),
    (b"GIF87a", Format::Gif),
    (b"GIF89a", Format::Gif),
    (b"RIFF????WEBP", Format::WebP),
    (b"BM?????????????\0\0\0", Format::Bmp),
    (b"\0\0\x01\0?\0", Format::Ico),
    // It would otherwise read as a cursor with no picture.
    (b"\0\0\x02\0\0\0", Format::Foreign("TGA")),
    (b"\0\0\x02\0?\0", Format::Ico),
    (b"\x1f\x8b\x08", Format::Gzip),
    (b"\x1a\x45\xdf\xa3", Format::Video("matroska")),
    (b"RIFF????AVI ", Format::Video("avi")),
    (b"FLV\x01", Format::Video("flv")),
    (b"ID3\x02\0", Format::Video("mp3")),
    (b"ID3\x03\0", Format::Video("mp3")),
    (b"ID3\x04\0", Format::Video("mp3")),
    (b"fLaC", Format::Video("flac")),
    (b"FORM????AIF", Format::Video("aiff")),
    (b"RIFF????WAVE", Format::Video("wav")),
    (b"OggS\0", Format::Video("ogg")),
    (b"\0\0\x01\xba", Format::Video("mpeg")),
    (b"\x30\x26\xb2\x75\x8e\x66\xcf\x11", Format::Video("asf")),
    (b"\xff\x0a", Format::Jxl),
    (b"\0\0\0\x0cJXL ", Format::Jxl),
    (b"\0\0\0\x0cjP  ", Format::Foreign("JPEG 2000")),
    (b"\xff\x4f\xff\x51", Format::Foreign("JPEG 2000")),
    (b"II\xbc\x01", Format::Foreign("JPEG XR")),
    (b"II*\0????CR\x02", Format::Foreign("Canon CR2")),
    (b"II*\0", Format::Tiff),
    (b"MM\0*", Format::Tiff),
    (b"II+\0", Format::Tiff),
    (b"MM\0+", Format::Tiff),
    (b"8BPS", Format::Foreign("Photoshop PSD")),
    (b"%PDF-", Format::Foreign("PDF")),
    (b"qoif", Format::Foreign("QOI")),
    (b"DDS ", Format::Foreign("DDS")),
    (b"\xabKTX ", Format::Foreign("KTX")),
    (b"icns", Format::Foreign("Apple ICNS")),
    (b"\x76\x2f\x31\x01", Format::Foreign("OpenEXR")),
    (b"#?RADIANCE", Format::Foreign("Radiance HDR")),
    (b"P5\n", Format::Foreign("Netpbm")),
    (b"P6\n", Format::Foreign("Netpbm")),
    (b"P7\n", Format::Foreign("Netpbm")),
];

impl Format {
    pub(crate) fn of(bytes: &[u8]) -> Option<Self> {
        let signed = SIGNATURES
            .iter()
            .find(|(signature, _)| bytes.len() >= signature.len() && agree(signature, bytes));
        signed
            .map(|(_, format)| *format)
            .or_else(|| Self::of_media_boxes(bytes))
            .or_else(|| is_transport_stream(bytes).then_some(Self::Video("mpegts")))
            .or_else(|| (Text::of(bytes) == Some(Text::Svg)).then_some(Self::Svg))
    }

    /// Whether `bytes` stop in the middle of a signature.
    pub(super) fn is_cut_short(bytes: &[u8]) -> bool {
        SIGNATURES
            .iter()
            .any(|(signature, _)| bytes.len() < signature.len() && agree(signature, bytes))
    }

    /// MP4 and QuickTime share their container with AVIF and HEIC; the brands tell them apart.
    fn of_media_boxes(bytes: &[u8]) -> Option<Self> {
        let [length, kind, words @ ..] = bytes.as_chunks::<4>().0 else { return None };
        if *kind != *b"ftyp" {
            let is_movie = matches!(kind, b"moov" | b"mdat" | b"wide") && length[0] < b' ';
            return is_movie.then_some(Self::Video("mov"));
        }
        let count = (u32::from_be_bytes(*length) as usize / 4).saturating_sub(2);
        let has = |brands: &[&[u8; 4]]| words.iter().take(count).any(|word| brands.contains(&word));
        Some(if has(&[b"avif", b"avis"]) {
            Self::Avif
        } else if has(&[b"heic", b"heix", b"hevc", b"hevx", b"heim", b"heis", b"mif1", b"msf1"]) {
            Self::Heic
        } else if has(&[b"crx "]) {
            Self::Foreign("Canon CR3")
        } else {
            Self::Video("mov")
        })
    }
}

fn agree(signature: &[u8], bytes: &[u8]) -> bool {
    signature.iter().zip(bytes).all(|(wanted, byte)| wanted == byte || *wanted == b'?')
}

/// Packets of 188 bytes, or of 192 from a camcorder, each with a mark.
fn is_transport_stream(bytes: &[u8]) -> bool {
    [(0, 188), (4, 192)]
        .iter()
        .any(|(mark, length)| (0..4).all(|packet| bytes.get(packet * length + mark) == Some(&0x47)))
}
