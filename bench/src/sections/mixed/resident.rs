//! The process's resident memory, as Linux counts it.

use anyhow::{Context, Result};

pub(super) const MEBIBYTE: f64 = (1 << 20) as f64;

/// Measures growth from the moment that it was made, in mebibytes.
pub(super) struct Resident {
    at_start: f64,
}

impl Resident {
    pub(super) fn from_now() -> Result<Self> {
        // This resets the peak.
        std::fs::write("/proc/self/clear_refs", "5")?;
        Ok(Self { at_start: read("VmRSS:")? })
    }

    pub(super) fn growth(&self) -> Result<f64> {
        Ok(read("VmRSS:")? - self.at_start)
    }

    pub(super) fn peak_growth(&self) -> Result<f64> {
        Ok(read("VmHWM:")? - self.at_start)
    }
}

fn read(field: &str) -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let kibibytes = status.split_whitespace().skip_while(|word| *word != field).nth(1);
    Ok(kibibytes.with_context(|| format!("no {field}"))?.parse::<f64>()? / 1024.0)
}
