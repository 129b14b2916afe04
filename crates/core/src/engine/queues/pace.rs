//! How fast large background downloads may come in while the screen is loading.
//!
//! On a fast network, receiving a body takes a whole core: the kernel, the client and the buffer
//! each copy it. A limit on connections cannot prevent that, so the bytes themselves are rationed.

use std::time::{Duration, SystemTime};

/// What all background downloads share. Copying this much takes about a tenth of a core.
const BYTES_A_SECOND: f64 = (48 << 20) as f64;
/// A scroll starts loads in every frame, so the screen counts as loading this long after each.
const SCREEN_LINGERS: Duration = Duration::from_millis(250);

/// The ration of bytes, kept as the time at which those received so far have been paid for.
#[derive(Default)]
pub(super) struct DownloadPace {
    last_screen_task: Option<SystemTime>,
    paid_until: Option<SystemTime>,
}

impl DownloadPace {
    /// Called when a read, fetch or decode for the screen starts.
    pub(super) fn note_screen_task(&mut self, now: SystemTime) {
        self.last_screen_task = Some(now);
    }

    /// Charges `bytes` that a background download has received, and says how long it must rest.
    pub(super) fn charge(&mut self, bytes: usize, now: SystemTime) -> Option<Duration> {
        // Either way, so that a clock that was set back holds nothing up.
        let since_screen = now.duration_since(self.last_screen_task?);
        if since_screen.unwrap_or_else(|ahead| ahead.duration()) >= SCREEN_LINGERS {
            *self = Self::default();
            return None;
        }
        let owed = self.paid_until.and_then(|until| until.duration_since(now).ok());
        let cost = Duration::from_secs_f64(bytes as f64 / BYTES_A_SECOND);
        // No rest outlasts its reason, so a download that the screen has joined soon goes on.
        let rest = (owed.unwrap_or_default() + cost).min(SCREEN_LINGERS);
        self.paid_until = now.checked_add(rest);
        Some(rest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TENTH_OF_A_SECOND: usize = (BYTES_A_SECOND / 10.0) as usize + 1;

    fn at(milliseconds: u64) -> SystemTime {
        SystemTime::UNIX_EPOCH + Duration::from_millis(milliseconds)
    }

    #[test]
    fn downloads_share_one_ration_and_only_while_the_screen_loads() {
        let mut pace = DownloadPace::default();
        assert_eq!(pace.charge(TENTH_OF_A_SECOND, at(900)), None);
        pace.note_screen_task(at(1_000));
        let rests = [1_000, 1_000, 1_000, 1_240, 1_250]
            .map(|now| pace.charge(TENTH_OF_A_SECOND, at(now)).map(|rest| rest.as_millis()));
        assert_eq!(rests, [Some(100), Some(200), Some(250), Some(110), None]);
    }

    #[test]
    fn a_clock_that_is_set_back_holds_nothing_up() {
        let mut pace = DownloadPace::default();
        pace.note_screen_task(at(1_000));
        assert_eq!(pace.charge(TENTH_OF_A_SECOND, at(10)), None);
    }
}
