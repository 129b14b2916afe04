//! A file's scans, each with the tables that it was written with.

use alight_core::{Error, ErrorKind};

use super::fault::corrupt;
use super::frame::Frame;
use super::segments::{END_OF_IMAGE, START_OF_SCAN, Segments};
use super::tables::{CodeList, Quantization, Tables};

/// Encoders write about ten. Each costs a pass over the picture, however few bytes it has.
const MOST_SCANS: usize = 500;

/// One component's part in a scan.
pub(super) struct Member<'a> {
    pub(super) component: usize,
    pub(super) quantization: Quantization,
    pub(super) dc_codes: Option<CodeList<'a>>,
    pub(super) ac_codes: Option<CodeList<'a>>,
}

pub(super) struct Scan<'a> {
    pub(super) members: Vec<Member<'a>>,
    /// The first and the last coefficient that it carries, in zigzag order.
    pub(super) first: usize,
    pub(super) last: usize,
    /// The lowest bit of them that it carries.
    pub(super) low_bit: u8,
    /// Whether it adds one bit to coefficients that an earlier scan began.
    pub(super) refines: bool,
    pub(super) restart_interval: usize,
    /// From its first coded byte to the end of the file, less any padding.
    pub(super) data: &'a [u8],
}

impl Scan<'_> {
    /// A bit for each coefficient that it carries.
    pub(super) fn coefficients(&self) -> u64 {
        (u64::MAX << self.first) & (u64::MAX >> (63 - self.last))
    }

    /// Whether another segment follows its data, which shows that all of it has arrived.
    pub(super) fn is_closed(&self) -> bool {
        Segments { rest: self.data }.next().is_some()
    }

    /// A download or copy that broke off may leave zeros up to the full length, and these read as
    /// valid codes. A flat picture is a run of zeros too, but only if a zero ends a block.
    fn without_padding(mut self) -> Self {
        const PLAUSIBLE_ZEROS: usize = 64;
        let first_symbol = self.members[0].ac_codes.as_ref().and_then(|codes| codes.get(16));
        let is_sequential = (self.first, self.last) == (0, 63);
        if !is_sequential || first_symbol == Some(&0) {
            return self;
        }
        let zeros = self.data.iter().rev().take_while(|&&byte| byte == 0).count();
        if zeros > PLAUSIBLE_ZEROS && !self.is_closed() {
            self.data = &self.data[..self.data.len() - zeros + PLAUSIBLE_ZEROS];
        }
        self
    }

    /// The columns and rows of its units. With one member, a unit is one block.
    pub(super) fn units(&self, frame: &Frame) -> (usize, usize) {
        match &self.members[..] {
            [only] => {
                let component = frame.components[only.component];
                frame.samples(component.across, component.down)
            }
            _ => frame.units(),
        }
    }
}

/// Reads scan headers on demand, so that nobody searches through data that is not needed.
pub(super) struct Scans<'a, 'f> {
    frame: &'f Frame,
    segments: Segments<'a>,
    tables: Tables<'a>,
    count: usize,
    /// Whether the end marker came, and straight after a scan.
    pub(super) ended_cleanly: bool,
}

impl<'a, 'f> Scans<'a, 'f> {
    pub(super) fn new(bytes: &'a [u8], frame: &'f Frame) -> Self {
        let segments = Segments { rest: bytes };
        Self { frame, segments, tables: Tables::default(), count: 0, ended_cleanly: false }
    }

    /// The next scan, or `None` at the end of the picture or of the bytes.
    pub(super) fn read(&mut self) -> Result<Option<Scan<'a>>, Error> {
        let mut follows_scan = true;
        while let Some(segment) = self.segments.next() {
            match segment.marker {
                START_OF_SCAN => return self.parse(segment.body).map(Some),
                END_OF_IMAGE => {
                    self.ended_cleanly = follows_scan;
                    break;
                }
                _ => self.tables.update(&segment)?,
            }
            follows_scan = false;
        }
        Ok(None)
    }

    fn parse(&mut self, body: &[u8]) -> Result<Scan<'a>, Error> {
        self.count += 1;
        if self.count > MOST_SCANS {
            let message = format!("the JPEG is past the limit of {MOST_SCANS} scans");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let malformed = || corrupt("a scan header is malformed");
        let (&count, rest) = body.split_first().ok_or_else(malformed)?;
        let (selectors, rest) =
            rest.split_at_checked(2 * usize::from(count)).ok_or_else(malformed)?;
        let &[first, last, bits] = rest.first_chunk().ok_or_else(malformed)?;
        // Sequential files often carry nonsense here, which every decoder ignores.
        let (first, last, bits) =
            if self.frame.progressive { (first, last, bits) } else { (0, 63, 0) };
        let is_band = if first == 0 { last == 0 } else { count == 1 && first <= last && last < 64 };
        if count == 0 || bits & 15 > 13 || (self.frame.progressive && !is_band) {
            return Err(malformed());
        }
        let mut members: Vec<Member<'a>> = Vec::new();
        for &[id, tables] in selectors.as_chunks().0 {
            // Some encoders give several components the same id.
            let is_free = |index| members.iter().all(|member| member.component != index);
            let (component, found) = (self.frame.components.iter().enumerate())
                .find(|&(index, component)| component.id == id && is_free(index))
                .ok_or_else(|| corrupt("a scan names an unknown component"))?;
            members.push(Member {
                component,
                quantization: self.tables.quantization(found.quantization_table)?,
                dc_codes: self.tables.dc_codes(tables >> 4),
                ac_codes: self.tables.ac_codes(tables & 15),
            });
        }
        let scan = Scan {
            members,
            first: first.into(),
            last: last.into(),
            low_bit: bits & 15,
            refines: bits >> 4 != 0,
            restart_interval: self.tables.restart_interval,
            data: self.segments.rest,
        };
        Ok(scan.without_padding())
    }
}
