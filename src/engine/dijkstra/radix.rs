//! A queue for costs of one machine word: a radix heap in base 256 (Ahuja, Mehlhorn, Orlin and
//! Tarjan, 1990).
//!
//! An entry waits in the bucket of the highest byte in which its key differs from the last one
//! taken. So it moves at most once for each byte of a cost, and equal keys leave together.

use std::mem::swap;
use std::vec::Drain;

use super::{Entry, Queue};
use crate::engine::algebra::{Cost, PackedCost};

/// A cost that sorts as a number of 64 bits does.
pub trait RadixKey {
    fn key(&self) -> u64;
}

/// A queue whose keys never fall below the last one taken.
pub struct RadixQueue<Cost, Place> {
    /// The entries of the least key, once they are out of their bucket.
    least: Vec<Entry<Cost, Place>>,
    buckets: Buckets<Cost, Place>,
}

struct Buckets<Cost, Place> {
    last_key: u64,
    /// One for each byte of a key, the lowest first.
    levels: Vec<RadixLevel<Cost, Place>>,
}

struct RadixLevel<Cost, Place> {
    buckets: Vec<Vec<Entry<Cost, Place>>>,
    /// A bit for each bucket that is not empty.
    occupied: [u64; 4],
}

impl RadixKey for u64 {
    #[inline]
    fn key(&self) -> u64 {
        *self
    }
}

impl<A: PackedCost> RadixKey for Cost<A> {
    #[inline]
    fn key(&self) -> u64 {
        self.0
    }
}

impl<Cost: RadixKey, Place> RadixQueue<Cost, Place> {
    /// Takes entries of the least key, as many as wait together; none only if the queue is empty.
    #[inline]
    pub fn pop_all_least(&mut self) -> Drain<'_, Entry<Cost, Place>> {
        if self.least.is_empty() {
            self.buckets.take_least(&mut self.least);
        }
        self.least.drain(..)
    }
}

impl<Cost, Place> Default for RadixQueue<Cost, Place> {
    fn default() -> Self {
        Self {
            least: Vec::new(),
            buckets: Buckets {
                last_key: 0,
                levels: Vec::new(),
            },
        }
    }
}

impl<Cost: RadixKey, Place: Copy> Queue for RadixQueue<Cost, Place> {
    type Cost = Cost;
    type Place = Place;

    #[inline]
    fn push(&mut self, entry: Entry<Cost, Place>) {
        self.buckets.push(entry);
    }

    #[inline]
    fn pop(&mut self) -> Option<Entry<Cost, Place>> {
        if self.least.is_empty() {
            self.buckets.take_least(&mut self.least);
        }
        self.least.pop()
    }

    #[inline]
    fn clear(&mut self) {
        self.least.clear();
        for level in &mut self.buckets.levels {
            while let Some(digit) = level.vacate_first() {
                level.buckets[digit].clear();
            }
        }
        self.buckets.last_key = 0;
    }
}

impl<Cost: RadixKey, Place> Buckets<Cost, Place> {
    #[inline]
    fn push(&mut self, entry: Entry<Cost, Place>) {
        let key = entry.cost.key();
        let height = ((key ^ self.last_key) | 1).ilog2() as usize / 8;
        if height >= self.levels.len() {
            self.grow(height);
        }

        let level = &mut self.levels[height];
        let digit = usize::from((key >> (8 * height)) as u8);
        level.buckets[digit].push(entry);
        level.occupied[digit / 64] |= 1 << (digit % 64);
    }

    /// Moves the entries of the least key into `least`, which must be empty.
    #[inline]
    fn take_least(&mut self, least: &mut Vec<Entry<Cost, Place>>) {
        while let Some(height) = self.take_first_bucket(least) {
            let first_key = least[0].cost.key();
            if height == 0 || least.iter().all(|entry| entry.cost.key() == first_key) {
                self.last_key = first_key;
                return;
            }

            let keys = least.iter().map(|entry| entry.cost.key());
            self.last_key = keys.fold(first_key, u64::min);
            for entry in least.drain(..) {
                self.push(entry);
            }
        }
    }

    /// Exchanges the first bucket that has entries for an empty one, and gives its height.
    #[inline]
    fn take_first_bucket(&mut self, empty: &mut Vec<Entry<Cost, Place>>) -> Option<usize> {
        for (height, level) in self.levels.iter_mut().enumerate() {
            if let Some(digit) = level.vacate_first() {
                swap(empty, &mut level.buckets[digit]);
                return Some(height);
            }
        }
        None
    }

    #[cold]
    fn grow(&mut self, height: usize) {
        self.levels.resize_with(height + 1, || RadixLevel {
            buckets: (0..256).map(|_| Vec::new()).collect(),
            occupied: [0; 4],
        });
    }
}

impl<Cost, Place> RadixLevel<Cost, Place> {
    /// Marks the first occupied bucket as empty, and gives its digit.
    #[inline]
    fn vacate_first(&mut self) -> Option<usize> {
        let word = self.occupied.iter().position(|&bits| bits != 0)?;
        let bits = &mut self.occupied[word];
        let digit = 64 * word + bits.trailing_zeros() as usize;
        *bits &= *bits - 1;
        Some(digit)
    }
}
