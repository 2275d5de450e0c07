//! The products already built, least recently used out first.
//!
//! A key holds everything that a product depends on, so no edit or setting can make an entry stale.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::{HashMap, HashSet};

use super::{Graph, Limits};
use crate::engine::algebra::Reading;
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::{Guard, QueryAutomaton};

/// Keeps the products of pairs, so that asking about a pair again need not build its product.
///
/// A clone shares the entries, also among threads. One cache can serve any graphs, queries and
/// semirings. Give it to a [`Context`](crate::Context) to use it.
#[derive(Debug, Clone, Default)]
pub struct Cache(Arc<Mutex<Entries>>);

/// What a [`Cache`] holds, and how it has served.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct CacheUsage {
    /// The number of products held.
    pub products: usize,
    /// About how much memory they take.
    pub bytes: usize,
    /// How often a product was found.
    pub hits: u64,
    /// How often one had to be built.
    pub misses: u64,
}

/// Everything that a product depends on.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct CacheKey {
    pub graph_version: u64,
    pub query: Arc<QueryAutomaton>,
    pub semiring: TypeId,
    pub reading: Reading,
    pub source: NodeId,
    pub target: NodeId,
}

impl Cache {
    /// The most bytes that a cache holds for questions with these limits: a quarter of the memory.
    pub fn capacity(limits: &Limits) -> usize {
        limits.memory() / 4
    }

    /// What it holds, and how it has served.
    pub fn usage(&self) -> CacheUsage {
        let entries = self.lock();
        CacheUsage {
            products: entries.by_key.len(),
            bytes: entries.bytes,
            hits: entries.hits,
            misses: entries.misses,
        }
    }

    /// Frees every product.
    pub fn clear(&self) {
        self.shrink_to(0);
    }

    /// Frees the products that were used longest ago, until at most `bytes` are held.
    pub fn shrink_to(&self, bytes: usize) {
        self.lock().shrink_to(bytes);
    }

    /// Frees the products of all graphs but these.
    pub fn keep_only<'a>(&self, graphs: impl IntoIterator<Item = &'a Graph>) {
        let versions: Vec<u64> = graphs.into_iter().map(|graph| graph.0.version).collect();
        let entries = &mut *self.lock();

        let is_stale =
            |key: &CacheKey, _: &mut CachedProduct| !versions.contains(&key.graph_version);
        for (_, entry) in entries.by_key.extract_if(is_stale) {
            entries.by_last_use.remove(&entry.last_use);
            entries.bytes -= entry.bytes;
        }
    }

    pub(super) fn get(&self, key: &CacheKey) -> Option<Arc<Product>> {
        let entries = &mut *self.lock();
        let Some(entry) = entries.by_key.get_mut(key) else {
            entries.misses += 1;
            return None;
        };

        entries.hits += 1;
        entries.clock += 1;
        entries.by_last_use.remove(&entry.last_use);
        entries.by_last_use.insert(entries.clock, key.clone());
        entry.last_use = entries.clock;
        Some(entry.product.clone())
    }

    /// Keeps a product, unless it alone passes `capacity`.
    pub(super) fn insert(&self, key: CacheKey, product: Arc<Product>, capacity: usize) {
        let guards: HashSet<&Guard> = key.query.guards().collect();
        let guard_bytes: usize = guards.into_iter().map(Guard::size).sum();
        let bytes = 512 + product.automaton.size() + 64 * key.query.len() + guard_bytes;
        let Some(room) = capacity.checked_sub(bytes) else {
            return;
        };
        let entries = &mut *self.lock();
        if entries.by_key.contains_key(&key) {
            return; // Another thread built the same product meanwhile.
        }

        entries.shrink_to(room);
        entries.bytes += bytes;
        entries.clock += 1;
        entries.by_last_use.insert(entries.clock, key.clone());
        let entry = CachedProduct {
            product,
            bytes,
            last_use: entries.clock,
        };
        entries.by_key.insert(key, entry);
    }

    fn lock(&self) -> MutexGuard<'_, Entries> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug, Default)]
struct Entries {
    by_key: HashMap<CacheKey, CachedProduct>,
    by_last_use: BTreeMap<u64, CacheKey>,
    clock: u64,
    bytes: usize,
    hits: u64,
    misses: u64,
}

#[derive(Debug)]
struct CachedProduct {
    product: Arc<Product>,
    bytes: usize,
    last_use: u64,
}

impl Entries {
    fn shrink_to(&mut self, bytes: usize) {
        while self.bytes > bytes
            && let Some((_, key)) = self.by_last_use.pop_first()
            && let Some(entry) = self.by_key.remove(&key)
        {
            self.bytes -= entry.bytes;
        }
    }
}
