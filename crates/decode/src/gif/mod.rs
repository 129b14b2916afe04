//! GIF. The blocks are read here, as leniently as browsers read them; `weezl` undoes the LZW.

mod blocks;
mod painter;

use alight_core::{DecodeRequest, Decoded, Decoder, Error, ErrorKind, Plays, Size};

use crate::animation::{Disposal, FrameSequence};
use crate::metadata::Metadata;
use crate::shortfall::excuses_frames;
use crate::sniff::format::Format;
use blocks::{Block, Screen, SubBlocks, Walk};
use painter::{GifPainter, TilePainter};

const NAME: &str = "GIF";

pub(crate) struct GifDecoder;

impl Decoder for GifDecoder {
    fn handles(&self, bytes: &[u8]) -> bool {
        Format::of(bytes) == Some(Format::Gif)
    }

    fn media_types(&self) -> &'static [&'static str] {
        &["image/gif"]
    }

    fn probe(&self, prefix: &[u8]) -> Option<Size> {
        let screen = Screen::read(prefix).ok()?;
        let mut walk = Walk::after(&screen);
        loop {
            if let Block::Frame(frame) = walk.next(prefix).ok()?? {
                return Some(canvas_size(screen.size, frame.patch.size));
            }
        }
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        let Survey { sequence, is_tiled, lacks_a_frame } = survey(request)?;
        let mut decoded = match is_tiled {
            true => FrameSequence { frames: 1, ..sequence }.decode::<TilePainter>(request),
            false => sequence.decode::<GifPainter>(request),
        }?;
        decoded.is_incomplete |= lacks_a_frame;
        Ok(decoded)
    }
}

/// What a walk over the blocks found.
struct Survey {
    sequence: FrameSequence,
    /// Whether the frames are tiles of one still, which is how a GIF gets more than 256 colours: they
    /// have no delay, loop or disposal, and together are no larger than the screen.
    is_tiled: bool,
    /// Whether the file ends inside a frame, which is left out.
    lacks_a_frame: bool,
}

/// Walks the whole file without decoding it, which also finds a cut in a later frame.
fn survey(request: &DecodeRequest) -> Result<Survey, Error> {
    let bytes = request.bytes();
    let screen = Screen::read(bytes)?;
    let mut sequence = FrameSequence {
        size: screen.size,
        frames: 0,
        plays: Plays::ONCE,
        metadata: Metadata::default(),
    };
    if !sequence.size.is_empty() {
        request.limits().check_size(sequence.size)?;
    }
    let mut moves = false;
    let mut painted = 0;
    let mut walk = Walk::after(&screen);
    let lacks_a_frame = loop {
        let block = match walk.next(bytes) {
            Ok(Some(block)) => block,
            Ok(None) => break false,
            // A GIF does not say how many frames it has, so the one that is cut counts as the last.
            Err(error)
                if error.kind() == ErrorKind::Truncated
                    && excuses_frames(request, sequence.frames, 1) =>
            {
                break true;
            }
            Err(error) => return Err(error),
        };
        match block {
            Block::Application(data) => read_application(data, &mut sequence),
            Block::Frame(frame) => {
                let size = frame.patch.size;
                if !size.is_empty() {
                    request.limits().check_size(size)?;
                }
                if sequence.frames == 0 {
                    sequence.size = canvas_size(sequence.size, size);
                }
                sequence.frames += 1;
                painted += size.area();
                moves |= !frame.delay.is_zero() || frame.patch.disposal != Disposal::Keep;
            }
        }
    };
    let is_tiled = sequence.frames != 1
        && !moves
        && sequence.plays == Plays::ONCE
        && painted <= sequence.size.area();
    Ok(Survey { sequence, is_tiled, lacks_a_frame })
}

/// Some writers leave the screen at zero or too small. Browsers trust the first frame.
fn canvas_size(screen: Size, frame: Size) -> Size {
    Size::new(frame.width.max(screen.width), frame.height.max(screen.height))
}

fn read_application(mut data: SubBlocks<'_>, sequence: &mut FrameSequence) {
    match data.next() {
        Some(b"NETSCAPE2.0" | b"ANIMEXTS1.0") => {
            for block in data {
                if let [1, low, high, ..] = *block {
                    // The file counts the repeats after the first play.
                    let repeats = u32::from(u16::from_le_bytes([low, high]));
                    sequence.plays = Plays::from_count(if repeats == 0 { 0 } else { repeats + 1 });
                }
            }
        }
        Some(b"ICCRGBG1012") => {
            let profile: Vec<u8> = data.flatten().copied().collect();
            sequence.metadata = Metadata::new(None, Some(&profile));
        }
        _ => {}
    }
}
