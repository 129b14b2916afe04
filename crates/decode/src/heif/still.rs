//! Reads the primary picture or its thumbnail, a row of tiles at a time.

use alight_core::{DecodeRequest, Decoded, Error, Layout, Region};

use super::colour::{Converter, Description};
use super::items::Items;
use super::layer::Layer;
use super::picture::Picture;
use crate::pixels::clamp_to_alpha;
use crate::region::check_stored_size;
use crate::row_sink::RowSink;

/// The rows of RGBA, alpha and samples, for each column of the picture.
const ROW_BYTES: u64 = 24;

pub(super) fn decode(items: &Items<'_>, request: &DecodeRequest) -> Result<Decoded, Error> {
    let primary = Picture::new(items, items.primary)?;
    // Both are made even for a thumbnail: a cut file must fail at every size, or a cache would keep it.
    let colour = primary.colour_layer()?;
    let alpha = primary.alpha_layer()?;
    check_stored_size(request.limits(), colour.size)?;

    let own = primary.upright_size();
    let thumbnail = (request.options().region.is_none())
        .then(|| primary.thumbnail(request.options().scaled_size(own)))
        .flatten();
    if let Some(thumbnail) = thumbnail
        && let (Ok(small), Ok(small_alpha)) = (thumbnail.colour_layer(), thumbnail.alpha_layer())
        && small_alpha.is_some() == alpha.is_some()
        // The picture itself is still there if its thumbnail is broken or in another codec.
        && let Ok(mut decoded) = read(&thumbnail, &primary, small, small_alpha, request)
    {
        decoded.source_size = decoded.orientation.apply(own);
        return Ok(decoded);
    }
    read(&primary, &primary, colour, alpha, request)
}

fn read<'a>(
    picture: &Picture<'_, 'a>,
    primary: &Picture<'_, 'a>,
    mut colour: Layer<'_, 'a>,
    mut alpha: Option<Layer<'_, 'a>>,
    request: &DecodeRequest,
) -> Result<Decoded, Error> {
    let layout = match alpha {
        None => Layout::OpaqueRgba,
        Some(_) if picture.is_premultiplied() => Layout::PremultipliedRgba,
        Some(_) => Layout::Rgba,
    };
    let mut working_bytes = 0_u64;
    for layer in [Some(&colour), alpha.as_ref()].into_iter().flatten() {
        let rows = u64::from(layer.size.width) * ROW_BYTES;
        working_bytes =
            working_bytes.saturating_add(layer.working_bytes(request)?).saturating_add(rows);
    }
    let Region { left, top, size } = picture.view.crop;
    let mut sink =
        RowSink::new(request, size, layout, picture.view.turn.orientation(), working_bytes)?;

    let description = describe(picture, &colour, primary);
    let whole = colour.size;
    let columns = sink.columns().start + left..sink.columns().end + left;
    let mut converter = None;
    let mut row = vec![0; whole.width as usize * 4];
    let mut alphas = Vec::new();
    for y in sink.rows().map(|y| y + top) {
        request.check_cancelled()?;
        let (tiles, line) = colour.tiles_at(y, columns.clone(), request)?;
        let converter = converter.get_or_insert_with(|| description.converter(&tiles[0].1));
        for (covered, planes) in tiles {
            converter.write_colour(planes, line, &mut row[covered.start * 4..covered.end * 4])?;
        }
        if let Some(alpha) = &mut alpha {
            // Alpha may be stored at another size.
            let y = u64::from(y) * u64::from(alpha.size.height) / u64::from(whole.height);
            read_alpha(alpha, y as u32, converter, &mut alphas, request)?;
            stretch_into(&alphas, &mut row);
        }
        if layout == Layout::PremultipliedRgba {
            clamp_to_alpha(&mut row);
        }
        sink.push(&mut row[left as usize * 4..]);
    }
    let mut decoded = sink.finish();
    decoded.icc_profile = converter.and_then(|converter| converter.icc_profile);
    Ok(decoded)
}

/// Writers put the colour on a grid or on its tiles, and often leave it off a thumbnail.
fn describe<'a>(
    picture: &Picture<'_, 'a>,
    layer: &Layer<'_, 'a>,
    primary: &Picture<'_, 'a>,
) -> Description {
    let own = [picture.item, layer.tiles[0]];
    let is_described = own.iter().any(|item| item.property(b"colr").is_some());
    let items = own.into_iter().chain((!is_described).then_some(primary.item));
    Description::new(items.flat_map(|item| item.properties.iter().copied()))
}

fn read_alpha(
    layer: &mut Layer<'_, '_>,
    y: u32,
    converter: &mut Converter,
    alphas: &mut Vec<u8>,
    request: &DecodeRequest,
) -> Result<(), Error> {
    alphas.resize(layer.size.width as usize, 0);
    let (tiles, line) = layer.tiles_at(y, 0..layer.size.width, request)?;
    for (covered, planes) in tiles {
        converter.write_alpha(planes, line, &mut alphas[covered.clone()]);
    }
    Ok(())
}

/// Sets the alpha of each pixel from the nearest of `alphas`.
pub(super) fn stretch_into(alphas: &[u8], rgba: &mut [u8]) {
    let pixels = rgba.as_chunks_mut::<4>().0;
    let width = pixels.len();
    if width == alphas.len() {
        return pixels.iter_mut().zip(alphas).for_each(|(pixel, &alpha)| pixel[3] = alpha);
    }
    for (x, pixel) in (0..).zip(pixels) {
        pixel[3] = alphas[(x * alphas.len() as u64 / width as u64) as usize];
    }
}
