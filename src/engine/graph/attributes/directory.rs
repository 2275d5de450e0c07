//! From a value back to the nodes that have it.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::Column;
use crate::engine::graph::NodeId;

/// The entries of one column, by the hash of their value.
#[derive(Debug)]
pub(super) struct Directory {
    hasher: RandomState,
    /// Sorted; each is a hash in the high half and an entry in the low half.
    slots: Vec<u64>,
}

impl Directory {
    /// Reads the whole column.
    pub fn of(column: &Column) -> Self {
        let hasher = RandomState::default();
        let mut slots: Vec<u64> = (0..)
            .zip(column.entries())
            .map(|(entry, (_, value))| hasher.hash_one(value) << 32 | entry)
            .collect();
        slots.sort_unstable();
        Self { hasher, slots }
    }

    /// The nodes that have exactly `value` in the column that this was made of, in order.
    pub fn owners<'a>(
        &'a self,
        column: &'a Column,
        value: &'a str,
    ) -> impl Iterator<Item = NodeId> {
        let hash = self.hasher.hash_one(value) << 32;
        let start = self.slots.partition_point(|&slot| slot < hash);
        self.slots[start..]
            .iter()
            .take_while(move |&&slot| slot >> 32 == hash >> 32)
            .map(|&slot| slot as u32 as usize)
            .filter(move |&entry| column.value(entry) == value)
            .map(|entry| column.owner(entry))
    }
}
