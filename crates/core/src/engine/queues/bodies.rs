//! The memory that all bodies share, from their first byte until they have been decoded.
//!
//! A source that is refused memory gives up what it holds and waits here, so no two wait for each
//! other. A body that does not fit is still admitted when it would be the only one of its size class
//! at its rank or above. So nothing waits for ever, and nothing waits for work of a lower rank.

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
    claims: FxHashMap<CacheKey, Claim>,
    /// The number of sources that hold something: small bodies, then large ones, by rank.
    holders: [[usize; Rank::ALL.len()]; 2],
    waiting: BTreeSet<(Reverse<Rank>, u64, CacheKey)>,
}

impl BodyMemory {
    pub(super) fn new(budget: usize) -> Self {
        Self {
            budget,
            used: 0,
            claims: FxHashMap::default(),
            holders: Default::default(),
            waiting: BTreeSet::new(),
        }
    }

    pub(crate) fn used(&self) -> usize {
        self.used
    }

    /// The highest rank that waits for memory.
    fn waiting_rank(&self) -> Option<Rank> {
        self.waiting.first().map(|(rank, ..)| rank.0)
    }

    /// Records what a source holds and waits for. What it holds is a fact, so this cannot refuse.
    pub(crate) fn set(&mut self, source: CacheKey, claim: Claim) {
        if let Some(old) = self.claims.remove(&source) {
            self.used -= old.held;
            self.holders[self.size_class(old.held)][old.rank as usize] -= usize::from(old.held > 0);
            self.waiting.remove(&(Reverse(old.rank), old.age, source));
        }
        self.used += claim.held;
        self.holders[self.size_class(claim.held)][claim.rank as usize] +=
            usize::from(claim.held > 0);
        if claim.awaited > 0 {
            self.waiting.insert((Reverse(claim.rank), claim.age, source));
        }
        if claim.held > 0 || claim.awaited > 0 {
            self.claims.insert(source, claim);
        }
    }

    /// Whether `source` may hold `extra` more bytes now. A large body does not overtake those that wait.
    pub(crate) fn has_room(&self, source: CacheKey, extra: usize, rank: Rank) -> bool {
        let is_behind_others = self.waiting_rank().is_some_and(|waiting| waiting >= rank);
        self.admits(source, extra, rank, is_behind_others)
    }

    /// The first source that waits, if there is now room for it.
    pub(crate) fn next_admitted(&self) -> Option<CacheKey> {
        let &(Reverse(rank), _, source) = self.waiting.first()?;
        self.admits(source, self.claims[&source].awaited, rank, false).then_some(source)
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
        let fits = self.used.saturating_add(extra) <= share && !(is_large && is_behind_others);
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
