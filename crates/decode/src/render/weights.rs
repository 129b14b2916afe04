//! Which samples make up each pixel of a filtered row or column, and how much each counts.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::LazyLock;

/// The weights of one result add up to this.
pub(super) const WHOLE: i16 = 1 << 14;

/// How many pixels of the coarser picture Lanczos' filter reaches to each side.
const LOBES: usize = 3;
/// Its curve is sampled this often for each lobe, since sines would take as long as the resize.
const STEPS: usize = 256;

static LANCZOS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) };
    let distances = (0..=LOBES * STEPS).map(|step| step as f64 / STEPS as f64);
    distances.map(|x| (sinc(x) * sinc(x / LOBES as f64)) as f32).collect()
});

/// The weights for one axis.
pub(super) struct Weights {
    /// For each result, its first sample and where its weights are in `values`.
    windows: Vec<(usize, Range<usize>)>,
    values: Vec<i16>,
}

impl Weights {
    /// Scales `length` samples from `start` on to `results`, among `samples` that there are in all.
    pub(super) fn lanczos(samples: u32, (start, length): (f64, f64), results: u32) -> Self {
        let step = length / f64::from(results);
        let spread = step.max(1.0);
        let (curve, steps_a_sample) = (&LANCZOS[..], (STEPS as f64 / spread) as f32);
        let centres = (0..results).map(|result| start + (f64::from(result) + 0.5) * step);
        Self::new(samples, centres, LOBES as f64 * spread, |distance| {
            let position = distance * steps_a_sample;
            match curve.get(position as usize..position as usize + 2) {
                Some(&[near, far]) => near + (far - near) * (position - position as u32 as f32),
                _ => 0.0,
            }
        })
    }

    /// Blurs `samples`, with a standard deviation of `sigma` of them.
    pub(super) fn gaussian(samples: u32, sigma: f32) -> Self {
        let centres = (0..samples).map(|sample| f64::from(sample) + 0.5);
        let bell = |distance: f32| (-0.5 * (distance / sigma).powi(2)).exp();
        Self::new(samples, centres, f64::from(sigma) * 3.0 + 1.0, bell)
    }

    /// Samples past an edge are left out, and the others count for more.
    fn new(
        samples: u32,
        centres: impl Iterator<Item = f64>,
        reach: f64,
        curve: impl Fn(f32) -> f32,
    ) -> Self {
        let mut weights = Self { windows: Vec::new(), values: Vec::new() };
        let mut exact: Vec<f32> = Vec::new();
        for centre in centres {
            let first = ((centre - reach + 0.5) as usize).min(samples as usize - 1);
            let end = ((centre + reach + 0.5) as usize).clamp(first + 1, samples as usize);
            let offset = (first as f64 + 0.5 - centre) as f32;
            exact.clear();
            exact.extend(
                (0..(end - first) as i32).map(|index| curve((offset + index as f32).abs())),
            );
            weights.push(first, &exact);
        }
        weights
    }

    /// Rounds the running sum and not each weight, so that together they are exactly [`WHOLE`].
    fn push(&mut self, mut first: usize, exact: &[f32]) {
        let scale = f32::from(WHOLE) / exact.iter().sum::<f32>();
        let start = self.values.len();
        let mut sum = 0.0;
        let mut given = 0;
        for weight in exact {
            sum += weight;
            // A sum can be below zero, where a cast alone would round the wrong way.
            let due = (sum * scale + f32::from(WHOLE) + 0.5) as i32 - i32::from(WHOLE);
            match (due - std::mem::replace(&mut given, due)) as i16 {
                0 if self.values.len() == start => first += 1,
                value => self.values.push(value),
            }
        }
        while self.values.len() > start && self.values.last() == Some(&0) {
            self.values.pop();
        }
        self.windows.push((first, start..self.values.len()));
    }

    /// The first sample of a result, and the weights from there on.
    #[inline(always)]
    pub(super) fn of(&self, result: usize) -> (usize, &[i16]) {
        let (first, values) = &self.windows[result];
        (*first, &self.values[values.clone()])
    }

    pub(super) fn results(&self) -> usize {
        self.windows.len()
    }

    /// The samples that any result uses.
    pub(super) fn samples(&self) -> Range<usize> {
        let firsts = self.windows.iter().map(|(first, _)| *first);
        let ends = self.windows.iter().map(|(first, values)| first + values.len());
        firsts.min().unwrap_or(0)..ends.max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_gets_a_whole_from_samples_that_exist() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let samples = random.u32(1..80);
            let length = f64::from(samples) * random.f64().max(0.001);
            let start = (f64::from(samples) - length) * random.f64();
            let weights = Weights::lanczos(samples, (start, length), random.u32(1..80));
            assert!(weights.samples().end <= samples as usize);
            for result in 0..weights.results() {
                let sum: i32 = weights.of(result).1.iter().map(|&value| i32::from(value)).sum();
                assert_eq!(sum, WHOLE.into());
            }
        }
    }

    #[test]
    fn an_axis_that_is_only_cut_copies_its_samples() {
        let weights = Weights::lanczos(20, (4.0, 9.0), 9);
        assert!((0..9).all(|result| weights.of(result) == (4 + result, &[WHOLE][..])));
    }
}
