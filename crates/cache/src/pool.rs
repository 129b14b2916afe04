//! Freed buffers, found by size and evicted by age.

use std::collections::BTreeMap;
use std::fmt;

use alight_core::BufferPool;
use parking_lot::Mutex;

/// A buffer serves needs down to this fraction of its capacity.
const MOST_OVERSIZE: usize = 8;

/// The default [`BufferPool`]. It hands out the smallest buffer that is large enough, and evicts
/// the one that has waited longest. The budget is zero until [`set_capacity`](BufferPool::set_capacity).
pub struct SizedPool {
    purpose: Purpose,
    free: Mutex<FreeList>,
}

/// What the buffers are for, which decides those that are kept and handed out.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Purpose {
    Pixels,
    Bytes,
}

/// The buffers that wait to be used again.
#[derive(Default)]
struct FreeList {
    /// By capacity, then by arrival.
    buffers: BTreeMap<(usize, u64), Vec<u8>>,
    /// Each buffer's capacity, by arrival.
    arrivals: BTreeMap<u64, usize>,
    last_arrival: u64,
    bytes: usize,
    capacity: usize,
}

impl SizedPool {
    /// A pool for decoded pixels. It keeps any buffer that fits the budget, and never hands out one
    /// of more than eight times the size asked for.
    pub fn for_pixels() -> Self {
        Self { purpose: Purpose::Pixels, free: Mutex::default() }
    }

    /// A pool for encoded bytes, which are held only briefly. It keeps buffers of up to half the
    /// budget, and minds the factor of eight only while it is more than half full.
    pub fn for_bytes() -> Self {
        Self { purpose: Purpose::Bytes, free: Mutex::default() }
    }
}

impl FreeList {
    fn remove(&mut self, size: usize, arrival: u64) -> Option<Vec<u8>> {
        self.arrivals.remove(&arrival);
        self.bytes -= size;
        self.buffers.remove(&(size, arrival))
    }

    /// Returns the buffers, since freeing large ones is too slow to do under the lock.
    fn evict_to(&mut self, bytes: usize) -> Vec<Vec<u8>> {
        let mut evicted = Vec::new();
        while self.bytes > bytes
            && let Some((&arrival, &size)) = self.arrivals.first_key_value()
        {
            evicted.extend(self.remove(size, arrival));
        }
        evicted
    }
}

impl BufferPool for SizedPool {
    fn take(&self, capacity: usize) -> Option<Vec<u8>> {
        let mut free = self.free.lock();
        let (&(size, arrival), _) = free.buffers.range((capacity, 0)..).next()?;
        let any_size_will_do = self.purpose == Purpose::Bytes && free.bytes <= free.capacity / 2;
        if size > capacity.saturating_mul(MOST_OVERSIZE) && !any_size_will_do {
            return None;
        }
        free.remove(size, arrival)
    }

    fn give(&self, buffer: Vec<u8>) {
        let size = buffer.capacity();
        let mut free = self.free.lock();
        let budget = free.capacity;
        let largest = if self.purpose == Purpose::Bytes { budget / 2 } else { budget };
        if size == 0 || size > largest {
            return;
        }
        free.last_arrival += 1;
        let arrival = free.last_arrival;
        free.buffers.insert((size, arrival), buffer);
        free.arrivals.insert(arrival, size);
        free.bytes += size;
        let _evicted = free.evict_to(budget);
        drop(free);
    }

    fn set_capacity(&self, bytes: usize) {
        self.free.lock().capacity = bytes;
        self.trim_to(bytes);
    }

    fn trim_to(&self, bytes: usize) {
        let _evicted = self.free.lock().evict_to(bytes);
    }

    fn bytes(&self) -> usize {
        self.free.lock().bytes
    }
}

impl fmt::Debug for SizedPool {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SizedPool({:?}, {} bytes)", self.purpose, self.bytes())
    }
}
