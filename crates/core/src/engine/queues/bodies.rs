//! The memory that all bodies share, from their first byte until they have been decoded.
//!
//! A source that is refused memory gives up what it holds and waits here, so no two wait for each
//! other. A body that does not fit is still admitted when it would be the only one of its size class
//! at its rank or above. So nothing waits for ever. And background work never counts for more than
//! half of the budget against what is on screen, whatever it really holds.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::rank::Rank;
use crate::cache::CacheKey;

/// What one source holds and waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub(crate) held: usize,
    /// Zero if it waits for nothing.
    pub(crate) awaited: usize,
    pub(crate) rank: Rank,
    pub(crate) age: u64,
}

/// The account of that memory.
pub(crate) struct BodyMemory {
    budget: usize,
    used: usize,
    used_in_background: usize,
    claims: FxHashMap<CacheKey, Claim>,
    /// The number of sources that hold something: small bodies, then large ones, by rank.
    holders: [[usize; Rank::ALL.len()]; 2],
    /// The sources that wait, in order: for small bodies, then for large ones.
    waiting: [BTreeSet<(Reverse<Rank>, u64, CacheKey)>; 2],
}

impl BodyMemory {
    pub(super) fn new(budget: usize) -> Self {
        Self {
            budget,
            used: 0,
            used_in_background: 0,
            claims: FxHashMap::default(),
            holders: Default::default(),
            waiting: Default::default(),
        }
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    /// Records what a source holds and waits for. What it holds is a fact, so this cannot refuse.
    pub(crate) fn set(&mut self, source: CacheKey, claim: Claim) {
        if let Some(old) = self.claims.remove(&source) {
            self.used -= old.held;
            self.used_in_background -= if old.rank.is_background() { old.held } else { 0 };
            self.holders[self.size_class(old.held)][old.rank as usize] -= usize::from(old.held > 0);
            self.waiting[self.size_class(old.awaited)].remove(&(
                Reverse(old.rank),
                old.age,
                source,
            ));
        }
        self.used += claim.held;
        self.used_in_background += if claim.rank.is_background() { claim.held } else { 0 };
        self.holders[self.size_class(claim.held)][claim.rank as usize] +=
            usize::from(claim.held > 0);
        if claim.awaited > 0 {
            self.waiting[self.size_class(claim.awaited)].insert((
                Reverse(claim.rank),
                claim.age,
                source,
            ));
        }
        if claim.held > 0 || claim.awaited > 0 {
            self.claims.insert(source, claim);
        }
    }

    /// Whether `source` may hold `extra` more bytes now. A large body does not overtake those that wait.
    pub(crate) fn has_room(&self, source: CacheKey, extra: usize, rank: Rank) -> bool {
        let is_behind_others =
            self.waiting[LARGE].first().is_some_and(|(waiting, ..)| waiting.0 >= rank);
        self.admits(source, extra, rank, is_behind_others)
    }

    /// The first source that waits for a small body, or else for a large one, if there is now room.
    pub(crate) fn next_admitted(&self) -> Option<CacheKey> {
        let mut first = self.waiting.iter().filter_map(BTreeSet::first);
        let admitted = first.find(|&&(Reverse(rank), _, source)| {
            self.admits(source, self.claims[&source].awaited, rank, false)
        });
        admitted.map(|&(.., source)| source)
    }

    fn admits(&self, source: CacheKey, extra: usize, rank: Rank, is_behind_others: bool) -> bool {
        let own = self.claims.get(&source).filter(|claim| claim.held > 0);
        let class = self.size_class(own.map_or(0, |claim| claim.held).saturating_add(extra));
        let is_large = class == LARGE;
        // The rest is kept for what is on screen, and the last eighth for its small pictures.
        let share = match (rank.is_background(), is_large) {
            (true, _) => self.budget / 2,
            (false, true) => self.budget - self.budget / 8,
            (false, false) => self.budget,
        };
        let excused = if rank.is_background() {
            0
        } else {
            self.used_in_background.saturating_sub(self.budget / 2)
        };
        let fits =
            (self.used - excused).saturating_add(extra) <= share && !(is_large && is_behind_others);
        let is_among_them =
            own.is_some_and(|own| self.size_class(own.held) == class && own.rank >= rank);
        let peers: usize = self.holders[class][rank as usize..].iter().sum();
        fits || peers == usize::from(is_among_them)
    }

    fn size_class(&self, bytes: usize) -> usize {
        if bytes > self.budget / 32 { LARGE } else { SMALL }
    }
}

const SMALL: usize = 0;
const LARGE: usize = 1;
