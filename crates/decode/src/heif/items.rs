//! The `meta` box: the items of a file, their properties and how they refer to each other.

use std::borrow::Cow;
use std::collections::BTreeMap;

use alight_core::Error;

use super::NAME;
use crate::fault::{corrupt, truncated, unsupported};
use crate::media_boxes::{Fields, Kind, boxes, find};

/// A box that describes an item, as its kind and its body.
pub(super) type Property<'a> = (Kind, &'a [u8]);

/// A coded picture, a grid of them, or metadata.
#[derive(Default)]
pub(super) struct Item<'a> {
    pub(super) kind: Kind,
    /// In the file's order, which is that of its crops and turns.
    pub(super) properties: Vec<Property<'a>>,
    /// The items that it names, each with the reason.
    references: Vec<(Kind, u32)>,
    /// Whether the extents lie in the `idat` box and not in the file at large.
    is_inline: bool,
    /// Each start and length. A length of zero reaches the end.
    extents: Vec<(u64, u64)>,
}

impl<'a> Item<'a> {
    pub(super) fn property(&self, wanted: &Kind) -> Option<&'a [u8]> {
        self.properties.iter().find(|(kind, _)| kind == wanted).map(|&(_, body)| body)
    }

    pub(super) fn refers_to(&self, reason: &Kind) -> impl Iterator<Item = u32> {
        self.references.iter().filter(move |(kind, _)| kind == reason).map(|&(_, id)| id)
    }
}

/// All the items of one file, by their ids.
pub(super) struct Items<'a> {
    pub(super) primary: u32,
    by_id: BTreeMap<u32, Item<'a>>,
    file: &'a [u8],
    inline: &'a [u8],
}

impl<'a> Items<'a> {
    pub(super) fn read(file: &'a [u8]) -> Result<Self, Error> {
        let Some(meta) = find(file, &[b"meta"]) else {
            return Err(match find(file, &[b"moov"]) {
                Some(_) => unsupported(NAME, "a sequence with no still picture"),
                None => truncated(NAME),
            });
        };
        Self::parse(file, meta).ok_or_else(|| corrupt(NAME, "its table of items is malformed"))
    }

    pub(super) fn get(&self, id: u32) -> Result<&Item<'a>, Error> {
        self.by_id.get(&id).ok_or_else(|| corrupt(NAME, "it names an item that it does not have"))
    }

    /// The items that name `id` for `reason`: its thumbnails, say.
    pub(super) fn referring(
        &self,
        reason: &Kind,
        id: u32,
    ) -> impl Iterator<Item = (u32, &Item<'a>)> {
        let all = self.by_id.iter().map(|(&id, item)| (id, item));
        all.filter(move |(_, item)| item.refers_to(reason).any(|named| named == id))
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Item<'a>> {
        self.by_id.values()
    }

    pub(super) fn data(&self, item: &Item<'_>) -> Result<Cow<'a, [u8]>, Error> {
        let pieces = self.pieces(item)?;
        Ok(if let [only] = pieces[..] { only.into() } else { pieces.concat().into() })
    }

    /// An item's data, without copying. It fails if the file ends before they do.
    pub(super) fn pieces(&self, item: &Item<'_>) -> Result<Vec<&'a [u8]>, Error> {
        let source = if item.is_inline { self.inline } else { self.file };
        let piece = |&(start, length): &(u64, u64)| {
            let rest = source.get(usize::try_from(start).ok()?..)?;
            if length == 0 { Some(rest) } else { rest.get(..usize::try_from(length).ok()?) }
        };
        let pieces: Vec<_> =
            item.extents.iter().map(piece).collect::<Option<_>>().ok_or_else(|| truncated(NAME))?;
        match pieces.iter().map(|piece| piece.len() as u64).sum::<u64>() {
            0 => Err(corrupt(NAME, "an item has no data")),
            length if length > source.len() as u64 => Err(corrupt(NAME, "an item's parts overlap")),
            _ => Ok(pieces),
        }
    }

    fn parse(file: &'a [u8], meta: &'a [u8]) -> Option<Self> {
        let meta = meta.get(4..)?;
        let (version, _, mut fields) = Fields::versioned(find(meta, &[b"pitm"])?)?;
        let primary = id(&mut fields, version > 0)?;
        let inline = find(meta, &[b"idat"]).unwrap_or_default();
        let mut items = Self { primary, by_id: BTreeMap::new(), file, inline };
        items.read_kinds(find(meta, &[b"iinf"])?)?;
        items.read_locations(find(meta, &[b"iloc"])?)?;
        items.read_properties(find(meta, &[b"iprp"])?)?;
        find(meta, &[b"iref"]).map_or(Some(()), |body| items.read_references(body))?;
        Some(items)
    }

    fn read_kinds(&mut self, body: &[u8]) -> Option<()> {
        let (version, _, mut fields) = Fields::versioned(body)?;
        fields.take(if version > 0 { 4 } else { 2 })?;
        for (_, entry) in boxes(fields.0).filter(|(kind, _)| kind == b"infe") {
            let (version, _, mut fields) = Fields::versioned(entry)?;
            if version >= 2 {
                let id = id(&mut fields, version > 2)?;
                fields.take(2)?;
                self.by_id.insert(id, Item { kind: fields.kind()?, ..Item::default() });
            }
        }
        Some(())
    }

    fn read_locations(&mut self, body: &[u8]) -> Option<()> {
        let (version, _, mut fields) = Fields::versioned(body)?;
        let nibbles = fields.number(2)? as usize;
        let [start_bytes, length_bytes, base_bytes, index_bytes] =
            [12, 8, 4, 0].map(|shift| nibbles >> shift & 15);
        for _ in 0..id(&mut fields, version > 1)? {
            let id = id(&mut fields, version > 1)?;
            let method = if version > 0 { fields.number(2)? & 15 } else { 0 };
            let is_in_this_file = fields.number(2)? == 0;
            let base = fields.number(base_bytes)?;
            // Extents that take no bytes could be claimed without end.
            let count = fields.number(2).filter(|&count| count < 2 || length_bytes > 0)?;
            let extent = |_| {
                fields.take(if version > 0 { index_bytes } else { 0 })?;
                Some((base.checked_add(fields.number(start_bytes)?)?, fields.number(length_bytes)?))
            };
            let extents = (0..count).map(extent).collect::<Option<_>>()?;
            if let Some(item) = self.by_id.get_mut(&id).filter(|_| is_in_this_file && method < 2) {
                item.is_inline = method == 1;
                item.extents = extents;
            }
        }
        Some(())
    }

    fn read_properties(&mut self, body: &'a [u8]) -> Option<()> {
        let properties: Vec<_> = boxes(find(body, &[b"ipco"])?).take(1 << 15).collect();
        for (_, table) in boxes(body).filter(|(kind, _)| kind == b"ipma") {
            let (version, flags, mut fields) = Fields::versioned(table)?;
            // The top bit says whether the property is essential.
            let (length, mask) = if flags & 1 == 1 { (2, 0x7fff) } else { (1, 0x7f) };
            for _ in 0..fields.word()? {
                let mut item = self.by_id.get_mut(&id(&mut fields, version > 0)?);
                for _ in 0..fields.number(1)? {
                    let index = (fields.number(length)? as usize & mask).checked_sub(1);
                    if let Some((item, index)) = item.as_mut().zip(index) {
                        item.properties.push(*properties.get(index)?);
                    }
                }
            }
        }
        Some(())
    }

    fn read_references(&mut self, body: &[u8]) -> Option<()> {
        let (version, _, fields) = Fields::versioned(body)?;
        for (reason, entry) in boxes(fields.0) {
            let mut fields = Fields(entry);
            let Some(item) = self.by_id.get_mut(&id(&mut fields, version > 0)?) else { continue };
            for _ in 0..fields.number(2)? {
                item.references.push((reason, id(&mut fields, version > 0)?));
            }
        }
        Some(())
    }
}

/// An item's id or a count of items, which later versions of each box give four bytes.
fn id(fields: &mut Fields<'_>, is_wide: bool) -> Option<u32> {
    fields.number(if is_wide { 4 } else { 2 }).map(|id| id as u32)
}
