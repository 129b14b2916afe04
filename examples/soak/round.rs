//! A hundred loads at once, while their hosts stop and start.

use std::thread;
use std::time::{Duration, Instant};

use alight::{Alight, Host, RetryPolicy, TrimLevel};

use crate::pictures::{self, SIDE};

pub(crate) const LOADS: usize = 100;
const HANG: Duration = Duration::from_secs(60);
const RETRIES: RetryPolicy = RetryPolicy::new(30)
    .first_delay(Duration::from_millis(1))
    .longest_delay(Duration::from_millis(8));

#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) right: usize,
    pub(crate) cancelled: usize,
    pub(crate) wrong: usize,
    pub(crate) failed: usize,
    pub(crate) hung: usize,
}

pub(crate) fn run(alight: &Alight, site: &str, random: &mut fastrand::Rng, tally: &mut Tally) {
    let hosts = [(); 4].map(|()| Host::new());
    // As in a list that scrolls: pictures near each other, some of them twice.
    let first = random.u16(..pictures::COUNT - 200);
    let submit = |_| {
        let (number, side) = (first + random.u16(..200), [SIDE, SIDE, 32][random.usize(..3)]);
        let request = alight.with(&hosts[random.usize(..4)]).load(format!("{site}/{number}"));
        (number, side, request.size(side, side).retry(RETRIES).submit())
    };
    let mut loads: Vec<_> = (0..LOADS).map(submit).collect();
    for _ in 0..30 {
        thread::sleep(Duration::from_millis(random.u64(..6)));
        let host = &hosts[random.usize(..4)];
        match random.u8(..40) {
            0..16 => host.stop(),
            16..32 => host.start(),
            32..36 => {
                loads.swap_remove(random.usize(..loads.len()));
                tally.cancelled += 1;
            }
            36 => alight.connectivity().reconnect(),
            37 => alight.trim_memory(TrimLevel::RunningCritical),
            _ => _ = alight.invalidate(format!("{site}/{}", first + random.u16(..200))),
        }
    }
    hosts.iter().for_each(Host::start);
    let start = Instant::now();
    for (number, side, pending) in loads {
        match pending.wait_timeout(HANG.saturating_sub(start.elapsed())) {
            Ok(image) if pictures::is_right(&image, number, side) => tally.right += 1,
            Ok(_) => tally.wrong += 1,
            Err(_) if start.elapsed() >= HANG => tally.hung += 1,
            Err(error) => {
                eprintln!("{error}");
                tally.failed += 1;
            }
        }
    }
}
