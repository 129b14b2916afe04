//! Which scans to read, and whether the file has them all.

use alight_core::Error;

use super::fault::truncated;
use super::frame::Frame;
use super::scale::{Detail, Scale};
use super::scan::{Scan, Scans};
use super::tables::Quantization;

/// A scaled decode does without a coefficient's low bits if they are worth at most this, divided by
/// the samples along a block. That is an error of one or two levels in 255.
const TOLERATED_LOSS: usize = 24;

/// What the scans so far say about one component.
#[derive(Clone)]
pub(super) struct Known {
    pub(super) quantization: Quantization,
    /// The lowest bit of each coefficient that has arrived.
    pub(super) low_bits: [Option<u8>; 64],
}

impl Known {
    fn is_exact(&self) -> bool {
        self.low_bits == [Some(0); 64]
    }

    fn suffices_for(&self, detail: Detail) -> bool {
        let shown = detail.coefficients();
        (0..64).filter(|k| shown >> k & 1 == 1).all(|k| {
            let loss = |bit: u8| usize::from(self.quantization[k]) * ((1_usize << bit) - 1);
            self.low_bits[k].is_some_and(|bit| loss(bit) * detail.side() <= TOLERATED_LOSS)
        })
    }
}

/// A scan that has to be read.
pub(super) struct Pass<'a> {
    pub(super) scan: Scan<'a>,
    /// If not, it is read only to follow a later scan, or to see that the file is whole.
    pub(super) is_shown: bool,
}

pub(super) struct Plan<'a> {
    pub(super) passes: Vec<Pass<'a>>,
    /// For each component, after the scans that are shown.
    pub(super) known: Vec<Known>,
}

impl<'a> Plan<'a> {
    /// For a whole file. It shows the same scans as a sufficient prefix does.
    pub(super) fn for_file(
        bytes: &'a [u8],
        frame: &Frame,
        scale: &Scale,
        verifies: bool,
    ) -> Result<Self, Error> {
        let mut survey = Survey::new(bytes, frame);
        survey.read_until(|known| suffices(known, scale))?;
        let (shown, known) = (survey.read.len(), survey.known.clone());
        // The standard lets an encoder leave detail out, but it has to say that it is done.
        if !survey.read_until(|known| known.iter().all(Known::is_exact))?
            && !survey.scans.ended_cleanly
        {
            return Err(truncated());
        }
        // A cut file may have been given a new end marker, which only reading its last scan shows.
        let reads_last = verifies || survey.read.last().is_some_and(|scan| !scan.is_closed());
        Self::new(survey.read, shown, reads_last, known, scale)
    }

    /// For the scans that have fully arrived at the start of a progressive file.
    pub(super) fn for_prefix(bytes: &'a [u8], frame: &Frame, scale: &Scale) -> Result<Self, Error> {
        let mut survey = Survey::new(bytes, frame);
        survey.read_until(|known| suffices(known, scale))?;
        let mut scans = survey.read;
        if scans.last().is_some_and(|scan| !scan.is_closed()) {
            scans.pop();
        }
        let (shown, mut known) = (scans.len(), nothing_known(frame));
        scans.iter().for_each(|scan| learn(&mut known, scan));
        Self::new(scans, shown, false, known, scale)
    }

    /// Whether `prefix` has every scan that `scale` shows.
    pub(super) fn prefix_suffices(prefix: &[u8], frame: &Frame, scale: &Scale) -> bool {
        let mut survey = Survey::new(prefix, frame);
        survey.read_until(|known| suffices(known, scale)).unwrap_or(false)
            && survey.read.last().is_some_and(Scan::is_closed)
    }

    fn new(
        scans: Vec<Scan<'a>>,
        shown: usize,
        mut reads_last: bool,
        known: Vec<Known>,
        scale: &Scale,
    ) -> Result<Self, Error> {
        if known.iter().any(|component| component.low_bits[0].is_none()) {
            return Err(truncated());
        }
        // A refining scan can only be followed by knowing which coefficients are not zero.
        let (mut passes, mut followed) = (Vec::new(), [0; 4]);
        for (index, scan) in scans.into_iter().enumerate().rev() {
            let (component, carried) = (scan.members[0].component, scan.coefficients());
            let is_shown = index < shown && carried & scale.details[component].coefficients() != 0;
            if std::mem::take(&mut reads_last) || is_shown || carried & followed[component] != 0 {
                if scan.refines && scan.first > 0 {
                    followed[component] |= carried;
                }
                passes.push(Pass { scan, is_shown });
            }
        }
        passes.reverse();
        Ok(Self { passes, known })
    }
}

struct Survey<'a, 'f> {
    scans: Scans<'a, 'f>,
    read: Vec<Scan<'a>>,
    known: Vec<Known>,
    is_exhausted: bool,
}

impl<'a, 'f> Survey<'a, 'f> {
    fn new(bytes: &'a [u8], frame: &'f Frame) -> Self {
        let (scans, known) = (Scans::new(bytes, frame), nothing_known(frame));
        Self { scans, read: Vec::new(), known, is_exhausted: false }
    }

    /// Whether enough became known before the scans ran out.
    fn read_until(&mut self, is_enough: impl Fn(&[Known]) -> bool) -> Result<bool, Error> {
        while !self.is_exhausted && !is_enough(&self.known) {
            match self.scans.read()? {
                Some(scan) => {
                    learn(&mut self.known, &scan);
                    self.read.push(scan);
                }
                None => self.is_exhausted = true,
            }
        }
        Ok(!self.is_exhausted)
    }
}

fn nothing_known(frame: &Frame) -> Vec<Known> {
    vec![Known { quantization: [0; 64], low_bits: [None; 64] }; frame.components.len()]
}

fn learn(known: &mut [Known], scan: &Scan<'_>) {
    for member in &scan.members {
        let known = &mut known[member.component];
        // A table may be redefined for another component once this one has begun.
        if known.low_bits == [None; 64] {
            known.quantization = member.quantization;
        }
        known.low_bits[scan.first..=scan.last].fill(Some(scan.low_bit));
    }
}

fn suffices(known: &[Known], scale: &Scale) -> bool {
    known.iter().zip(&scale.details).all(|(known, &detail)| match scale.is_full() {
        true => known.is_exact(),
        false => known.suffices_for(detail),
    })
}
