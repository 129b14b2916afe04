//! From one set of channels to another.

/// Widens grey (1 channel), grey with alpha (2), RGB (3) or RGBA (4).
pub(crate) fn to_rgba(source: &[u8], channels: usize, rgba: &mut [u8]) {
    match channels {
        1 => map(source, rgba, |[grey]| [grey, grey, grey, 255]),
        2 => map(source, rgba, |[grey, alpha]| [grey, grey, grey, alpha]),
        3 => widen_rgb(source, rgba),
        _ => map(source, rgba, |pixel| pixel),
    }
}

/// Four pixels at a time as whole words, which is several times faster than byte by byte.
fn widen_rgb(rgb: &[u8], rgba: &mut [u8]) {
    let (groups, rest) = rgb.as_chunks::<12>();
    let (wide, wide_rest) = rgba.split_at_mut(groups.len() * 16);
    for (group, wide) in groups.iter().zip(wide.as_chunks_mut::<16>().0) {
        let word = |at: usize| u32::from_le_bytes(std::array::from_fn(|byte| group[at + byte]));
        let pixels = [word(0), word(3), word(6), word(8) >> 8];
        wide.copy_from_slice(pixels.map(|pixel| (pixel | 0xff << 24).to_le_bytes()).as_flattened());
    }
    map(rest, wide_rest, |[red, green, blue]| [red, green, blue, 255]);
}

fn map<const N: usize>(source: &[u8], rgba: &mut [u8], widen: impl Fn([u8; N]) -> [u8; 4]) {
    for (wide, pixel) in rgba.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
        *wide = widen(*pixel);
    }
}

/// Joins fields of five, six and five bits.
pub(crate) fn pack_565([red, green, blue]: [u8; 3]) -> [u8; 2] {
    (u16::from(red) << 11 | u16::from(green) << 5 | u16::from(blue)).to_le_bytes()
}

pub(crate) fn unpack_565(bytes: [u8; 2]) -> [u8; 3] {
    let word = u16::from_le_bytes(bytes);
    [word >> 11, word >> 5 & 63, word & 31].map(|field| field as u8)
}
