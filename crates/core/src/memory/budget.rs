//! Budgets from the screen and the available memory.

use crate::size::Size;

/// The facts about a device that budgets are made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Device {
    /// The screen, in pixels. Default: 2560 by 1440.
    pub screen: Size,
    /// Bytes that the application may use: Android's memory class, or a desktop's available RAM.
    /// Default: 256 MiB.
    pub available_memory: u64,
    /// Whether the system calls itself short of memory. Default: `false`.
    pub low_ram: bool,
}

impl Default for Device {
    fn default() -> Self {
        Self { screen: Size::new(2560, 1440), available_memory: 256 << 20, low_ram: false }
    }
}

/// Bytes that may be kept for later. Images in use are outside it.
/// The default is that of the default [`Device`].
///
/// ```
/// let mut budget = alight::MemoryBudget::default();
/// budget.cache_bytes = 64 << 20;
/// let builder = alight::Alight::builder().memory_budget(budget);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryBudget {
    /// For images that nobody holds.
    pub cache_bytes: usize,
    /// For freed pixel buffers.
    pub pixel_pool_bytes: usize,
    /// For freed download and file buffers.
    pub byte_pool_bytes: usize,
}

impl MemoryBudget {
    /// Two screens of cache, one of pixel pool and 4 MiB of byte pool, within 0.4 of the available
    /// memory. With low RAM: no pixel pool, 2 MiB, and 0.33.
    pub fn for_device(device: Device) -> Self {
        let (percent, pool_screens, byte_pool) =
            if device.low_ram { (33, 0, 2 << 20) } else { (40, 1, 4 << 20) };
        let most = device.available_memory / 100 * percent;
        let byte_pool = most.min(byte_pool);
        let screen =
            device.screen.area().saturating_mul(4).min((most - byte_pool) / (2 + pool_screens));
        let bytes = |count: u64| usize::try_from(count).unwrap_or(usize::MAX);
        Self {
            cache_bytes: bytes(2 * screen),
            pixel_pool_bytes: bytes(pool_screens * screen),
            byte_pool_bytes: bytes(byte_pool),
        }
    }

    pub(super) fn scaled(self, category: MemoryCategory) -> Self {
        let scale = |bytes: usize| match category {
            MemoryCategory::Zero => 0,
            MemoryCategory::Low => bytes / 2,
            MemoryCategory::Normal => bytes,
            MemoryCategory::High => bytes.saturating_add(bytes / 2),
        };
        Self {
            cache_bytes: scale(self.cache_bytes),
            pixel_pool_bytes: scale(self.pixel_pool_bytes),
            ..self
        }
    }
}

impl Default for MemoryBudget {
    fn default() -> Self {
        Self::for_device(Device::default())
    }
}

/// Scales the budgets of the memory cache and the pixel pool, for a screen that needs more or less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MemoryCategory {
    /// Nothing is kept.
    Zero,
    /// Half the budget.
    Low,
    /// The budget.
    #[default]
    Normal,
    /// One and a half times the budget.
    High,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budget(available_memory: u64, low_ram: bool) -> [usize; 3] {
        let device = Device { screen: Size::new(1000, 2000), available_memory, low_ram };
        let budget = MemoryBudget::for_device(device);
        [budget.cache_bytes, budget.pixel_pool_bytes, budget.byte_pool_bytes]
    }

    #[test]
    fn budgets_are_counted_in_screens() {
        assert_eq!(budget(1 << 30, false), [16_000_000, 8_000_000, 4 << 20]);
        assert_eq!(budget(1 << 30, true), [16_000_000, 0, 2 << 20]);
    }

    #[test]
    fn little_memory_shrinks_the_cache_and_the_pixel_pool_in_proportion() {
        let [cache, pixels, bytes] = budget(40_000_000, false);
        assert_eq!(cache, 2 * pixels);
        assert!((15_999_990..=16_000_000).contains(&(cache + pixels + bytes)));
        assert_eq!(budget(0, true), [0, 0, 0]);
    }
}
