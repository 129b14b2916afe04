//! The memory cache and the two pools, held to one budget.

use std::sync::Arc;

use parking_lot::Mutex;

use super::{MemoryBudget, MemoryCategory, TrimLevel};
use crate::buffer::BufferPool;
use crate::cache::MemoryCache;

pub(crate) struct MemoryStores {
    pub(crate) cache: Arc<dyn MemoryCache>,
    pub(crate) pixels: Arc<dyn BufferPool>,
    pub(crate) bytes: Arc<dyn BufferPool>,
    background_category: Option<MemoryCategory>,
    setting: Mutex<Setting>,
}

#[derive(Clone, Copy)]
struct Setting {
    budget: MemoryBudget,
    category: MemoryCategory,
    in_background: bool,
}

impl MemoryStores {
    pub(crate) fn new(
        cache: Arc<dyn MemoryCache>,
        [pixels, bytes]: [Arc<dyn BufferPool>; 2],
        budget: MemoryBudget,
        background_category: Option<MemoryCategory>,
    ) -> Self {
        let setting = Setting { budget, category: MemoryCategory::Normal, in_background: false };
        let stores =
            Self { cache, pixels, bytes, background_category, setting: Mutex::new(setting) };
        stores.apply();
        stores
    }

    /// The budget in force.
    pub(crate) fn budget(&self) -> MemoryBudget {
        let setting = *self.setting.lock();
        let background = self.background_category.filter(|_| setting.in_background);
        setting.budget.scaled(background.unwrap_or(setting.category))
    }

    pub(crate) fn set_budget(&self, budget: MemoryBudget) {
        self.setting.lock().budget = budget;
        self.apply();
    }

    pub(crate) fn set_category(&self, category: MemoryCategory) {
        self.setting.lock().category = category;
        self.apply();
    }

    pub(crate) fn set_in_background(&self, in_background: bool) {
        if std::mem::replace(&mut self.setting.lock().in_background, in_background) != in_background
        {
            self.apply();
        }
    }

    /// The cache goes first, because what it evicts lands in the pools.
    pub(crate) fn trim(&self, level: TrimLevel) {
        if level < TrimLevel::RunningCritical {
            return;
        }
        let budget = self.budget();
        let kept =
            |bytes: usize, emptied_at: TrimLevel| if level >= emptied_at { 0 } else { bytes / 2 };
        self.cache.trim_to(kept(budget.cache_bytes, TrimLevel::Background));
        self.pixels.trim_to(kept(budget.pixel_pool_bytes, TrimLevel::UiHidden));
        self.bytes.trim_to(kept(budget.byte_pool_bytes, TrimLevel::Background));
    }

    /// The stores are called under no lock, so a change made meanwhile is applied again.
    fn apply(&self) {
        let mut applied = None;
        while let Some(budget) = Some(self.budget()).filter(|budget| applied != Some(*budget)) {
            self.cache.set_capacity(budget.cache_bytes);
            self.pixels.set_capacity(budget.pixel_pool_bytes);
            self.bytes.set_capacity(budget.byte_pool_bytes);
            applied = Some(budget);
        }
    }
}
