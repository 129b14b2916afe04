//! Numbers in the headers of GIF, WebP, BMP and ICO.

/// The number in `length` bytes from `at`. Bytes past the end count as zero.
pub(crate) fn number(data: &[u8], at: usize, length: usize) -> u32 {
    data.iter().skip(at).take(length).rev().fold(0, |high, byte| high << 8 | u32::from(*byte))
}
