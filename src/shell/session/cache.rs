//! The products already built, least recently used out first.
//!
//! A key holds everything that a product depends on, so no edit or setting can make an entry stale.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::engine::algebra::Reading;
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::QueryAutomaton;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub graph_version: u64,
    pub query: Arc<QueryAutomaton>,
    pub reading: Reading,
    pub ends: [NodeId; 2],
}

#[derive(Debug, Default)]
pub struct Cache {
    /// Each product with the time of its last use.
    entries: HashMap<Key, (Arc<Product>, u64)>,
    by_last_use: BTreeMap<u64, Key>,
    clock: u64,
    pub bytes: usize,
    pub hits: u64,
    pub misses: u64,
}

impl Cache {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&mut self, key: &Key) -> Option<Arc<Product>> {
        let Some((product, last_use)) = self.entries.get_mut(key) else {
            self.misses += 1;
            return None;
        };
        (self.hits, self.clock) = (self.hits + 1, self.clock + 1);
        self.by_last_use
            .remove(&std::mem::replace(last_use, self.clock));
        self.by_last_use.insert(self.clock, key.clone());
        Some(product.clone())
    }

    /// A product that alone passes `limit` is not kept.
    pub fn insert(&mut self, key: Key, product: Arc<Product>, limit: usize) {
        if let Some(room) = limit.checked_sub(size(&key, &product)) {
            self.shrink_to(room);
            (self.bytes, self.clock) = (self.bytes + size(&key, &product), self.clock + 1);
            self.by_last_use.insert(self.clock, key.clone());
            self.entries.insert(key, (product, self.clock));
        }
    }

    pub fn shrink_to(&mut self, limit: usize) {
        while self.bytes > limit
            && let Some((_, key)) = self.by_last_use.pop_first()
        {
            self.bytes -= self
                .entries
                .remove(&key)
                .map_or(0, |entry| size(&key, &entry.0));
        }
    }

    /// Frees the products of graphs that are gone.
    pub fn keep_only(&mut self, graph_versions: &[u64]) {
        for (key, (product, last_use)) in self
            .entries
            .extract_if(|key, _| !graph_versions.contains(&key.graph_version))
        {
            self.by_last_use.remove(&last_use);
            self.bytes -= size(&key, &product);
        }
    }

    pub fn clear(&mut self) {
        self.shrink_to(0);
    }
}

fn size(key: &Key, product: &Product) -> usize {
    512 + product.automaton.size() + 64 * key.query.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::World;

    #[test]
    fn the_least_recently_used_goes_first() {
        let world = World::new(&[(0, "r", 1, 1)], "r", crate::Semiring::Boolean);
        let (product, query) = (
            Arc::new(world.product(0, 1)),
            Arc::new(world.automaton.clone()),
        );
        let key = |node| Key {
            graph_version: 0,
            query: query.clone(),
            reading: world.reading,
            ends: [node, 0].map(NodeId::new),
        };
        let (mut cache, limit) = (Cache::default(), 2 * size(&key(0), &product));
        cache.insert(key(0), product.clone(), limit);
        cache.insert(key(1), product.clone(), limit);
        cache.get(&key(0));
        cache.insert(key(2), product, limit);
        assert_eq!(
            [0, 1, 2].map(|node| cache.get(&key(node)).is_some()),
            [true, false, true]
        );
    }
}
