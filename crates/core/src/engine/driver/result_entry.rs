//! The form of a result in the disk cache. `docs/disk-format.md` describes it.
//!
//! The last byte says what the bytes before it are, so that they can be used without a copy.

use crate::image::SourceInfo;
use crate::size::Size;

const STILL: u8 = 0;
const ANIMATION: u8 = 1;
const STILL_WITH_SOURCE_INFO: u8 = 2;

/// What an entry holds.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum ResultEntry {
    /// The encoder's bytes. Entries of the first form do not say what the source was.
    Still(Vec<u8>, Option<SourceInfo>),
    /// The original bytes.
    Animation(Vec<u8>),
}

impl ResultEntry {
    pub(super) fn into_bytes(self) -> Vec<u8> {
        let (mut bytes, form) = match self {
            Self::Still(bytes, None) => (bytes, STILL),
            Self::Animation(bytes) => (bytes, ANIMATION),
            Self::Still(mut bytes, Some(info)) => {
                let media_type =
                    info.media_type.as_deref().filter(|name| name.len() <= 255).unwrap_or_default();
                bytes.extend(media_type.as_bytes());
                bytes.extend(info.size.width.to_le_bytes());
                bytes.extend(info.size.height.to_le_bytes());
                bytes.extend([media_type.len() as u8, u8::from(info.is_incomplete)]);
                (bytes, STILL_WITH_SOURCE_INFO)
            }
        };
        bytes.push(form);
        bytes
    }

    pub(super) fn from_bytes(mut bytes: Vec<u8>) -> Option<Self> {
        match bytes.pop()? {
            STILL => Some(Self::Still(bytes, None)),
            ANIMATION => Some(Self::Animation(bytes)),
            STILL_WITH_SOURCE_INFO => {
                let (rest, &[name_length, flags]) = bytes.split_last_chunk()?;
                let (rest, &height) = rest.split_last_chunk()?;
                let (rest, &width) = rest.split_last_chunk()?;
                let (encoded, name) = rest.split_at(rest.len().checked_sub(name_length.into())?);
                let info = SourceInfo {
                    size: Size::new(u32::from_le_bytes(width), u32::from_le_bytes(height)),
                    media_type: Some(str::from_utf8(name).ok()?)
                        .filter(|name| !name.is_empty())
                        .map(Into::into),
                    is_incomplete: flags & 1 != 0,
                };
                bytes.truncate(encoded.len());
                Some(Self::Still(bytes, Some(info)))
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_reads_back_and_a_cut_trailer_does_not() {
        let info = SourceInfo {
            size: Size::new(4000, 3000),
            media_type: Some("image/jpeg".into()),
            is_incomplete: true,
        };
        let entries = || {
            let stills =
                [None, Some(info.clone())].map(|info| ResultEntry::Still(vec![7; 3], info));
            stills.into_iter().chain([ResultEntry::Animation(vec![8; 3])])
        };
        for (written, expected) in entries().zip(entries()) {
            assert_eq!(ResultEntry::from_bytes(written.into_bytes()), Some(expected));
        }
        let bytes = ResultEntry::Still(Vec::new(), Some(info)).into_bytes();
        assert!(
            (1..bytes.len())
                .all(|start| ResultEntry::from_bytes(bytes[start..].to_vec()).is_none())
        );
    }
}
