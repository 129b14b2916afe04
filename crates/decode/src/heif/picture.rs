//! One picture of a file as it is to be shown: cropped, turned and with its alpha.

use std::collections::HashMap;

use alight_core::{Error, Region, Size};

use super::NAME;
use super::items::{Item, Items, Property};
use super::layer::Layer;
use crate::fault::corrupt;
use crate::media_boxes::Fields;
use crate::render::Turn;

/// What `auxC` says for alpha, in AVIF and in HEIC.
const ALPHA_NAMES: [&[u8]; 2] =
    [b"urn:mpeg:mpegB:cicp:systems:auxiliary:alpha", b"urn:mpeg:hevc:2015:auxid:1"];

/// A phone's thumbnail is soft and lies up to half a pixel off, which shows unless it is shrunk this much.
const THUMBNAIL_SPARE: f64 = 2.5;

/// The primary picture or a thumbnail. Making one reads no coded data.
pub(super) struct Picture<'i, 'a> {
    items: &'i Items<'a>,
    id: u32,
    pub(super) item: &'i Item<'a>,
    pub(super) view: View,
}

impl<'i, 'a> Picture<'i, 'a> {
    pub(super) fn new(items: &'i Items<'a>, id: u32) -> Result<Self, Error> {
        let item = items.get(id)?;
        Ok(Self { items, id, item, view: View::new(stated_size(item)?, &item.properties)? })
    }

    pub(super) fn upright_size(&self) -> Size {
        self.view.turn.apply(self.view.crop.size)
    }

    pub(super) fn colour_layer(&self) -> Result<Layer<'i, 'a>, Error> {
        Layer::new(self.items, self.item)
    }

    /// Alpha is an item of its own, or one for each tile.
    pub(super) fn alpha_layer(&self) -> Result<Option<Layer<'i, 'a>>, Error> {
        let alphas = self.items.iter().filter(|item| is_alpha(item));
        let by_owner: HashMap<_, _> =
            alphas.flat_map(|item| item.refers_to(b"auxl").map(move |id| (id, item))).collect();
        if let Some(alpha) = by_owner.get(&self.id) {
            return Layer::new(self.items, alpha).map(Some);
        }
        let tiles = self.item.refers_to(b"dimg").map(|tile| by_owner.get(&tile).copied());
        match tiles.collect::<Option<Vec<_>>>().filter(|tiles| !tiles.is_empty()) {
            Some(tiles) => Layer::of_tiles(self.items, self.item, tiles).map(Some),
            None => Ok(None),
        }
    }

    pub(super) fn is_premultiplied(&self) -> bool {
        self.item.refers_to(b"prem").next().is_some()
    }

    /// The smallest thumbnail that has this picture's shape and covers `wanted` with enough to spare.
    pub(super) fn thumbnail(&self, wanted: Size) -> Option<Self> {
        let own = self.upright_size();
        let suits = |thumbnail: &Self| {
            let size = thumbnail.upright_size();
            // Each side may have been rounded. Any greater difference is a crop or black bars.
            let skew = (u64::from(size.width) * u64::from(own.height))
                .abs_diff(u64::from(size.height) * u64::from(own.width));
            skew <= u64::from(own.width.max(own.height))
                && size.width < own.width
                && f64::from(size.width) >= f64::from(wanted.width) * THUMBNAIL_SPARE
        };
        let all = self.items.referring(b"thmb", self.id);
        let pictures = all.filter_map(|(id, _)| Self::new(self.items, id).ok());
        pictures.filter(suits).min_by_key(|thumbnail| thumbnail.upright_size().area())
    }
}

fn is_alpha(item: &Item<'_>) -> bool {
    let name =
        item.property(b"auxC").and_then(|body| body.get(4..)?.split(|&byte| byte == 0).next());
    name.is_some_and(|name| ALPHA_NAMES.contains(&name))
}

/// An item's size before any crop or turn.
pub(super) fn stated_size(item: &Item<'_>) -> Result<Size, Error> {
    let size = item.property(b"ispe").and_then(|body| {
        let (_, _, mut fields) = Fields::versioned(body)?;
        Some(Size::new(fields.word()?, fields.word()?))
    });
    size.filter(|size| !size.is_empty()).ok_or_else(|| corrupt(NAME, "a picture has no size"))
}

/// The crops, rotations and mirrors of a picture, folded into one crop and then one turn.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) crop: Region,
    pub(super) turn: Turn,
}

impl View {
    /// EXIF's orientation is not read: in this container it only repeats these properties.
    pub(super) fn new(size: Size, properties: &[Property<'_>]) -> Result<Self, Error> {
        let mut crop = Region::from(size);
        let mut turn = Turn::default();
        for (kind, body) in properties {
            match (kind, body.first()) {
                // It counts anticlockwise.
                (b"irot", Some(angle)) => turn = turn.then_quarters((4 - (angle & 3)) % 4),
                (b"imir", Some(axis)) if axis & 1 == 1 => turn = turn.then_mirror(),
                (b"imir", Some(_)) => turn = turn.then_mirror().then_quarters(2),
                (b"clap", _) => {
                    let aperture = clean_aperture(body, turn.apply(crop.size))
                        .ok_or_else(|| corrupt(NAME, "its crop lies outside the picture"))?;
                    let Region { left, top, size } = turn.stored_region(aperture, crop.size);
                    crop = Region { left: crop.left + left, top: crop.top + top, size };
                }
                _ => {}
            }
        }
        Ok(Self { crop, turn })
    }
}

/// `clap` has four fractions: a width, a height, and how far its centre is from the picture's.
fn clean_aperture(body: &[u8], size: Size) -> Option<Region> {
    let mut fields = Fields(body);
    let mut fraction = || {
        let numerator = fields.word()?.cast_signed();
        Some(
            f64::from(numerator) / f64::from(fields.word().filter(|&denominator| denominator > 0)?),
        )
    };
    let [width, height, right, down] = [fraction()?, fraction()?, fraction()?, fraction()?];
    let start =
        |whole: u32, length: f64, offset: f64| ((f64::from(whole) - length) / 2.0 + offset) as u32;
    let left = start(size.width, width, right);
    let top = start(size.height, height, down);
    Region::new(left, top, width.round() as u32, height.round() as u32).within(size)
}
