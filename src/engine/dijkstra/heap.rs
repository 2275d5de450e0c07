//! A queue for costs of any kind: a binary heap.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::{Entry, Queue};

/// Equal costs leave in the order of their arrival, which keeps the front of a search round.
pub struct HeapQueue<Cost, Place> {
    heap: BinaryHeap<Waiting<Cost, Place>>,
    arrivals: u64,
}

/// The greater is the one to leave first.
struct Waiting<Cost, Place> {
    entry: Entry<Cost, Place>,
    arrival: u64,
}

impl<Cost, Place> HeapQueue<Cost, Place> {
    /// The cost of the entry that is next to leave.
    #[inline]
    pub fn least_cost(&self) -> Option<&Cost> {
        self.heap.peek().map(|waiting| &waiting.entry.cost)
    }
}

impl<Cost: Ord, Place> Default for HeapQueue<Cost, Place> {
    fn default() -> Self {
        Self {
            heap: BinaryHeap::new(),
            arrivals: 0,
        }
    }
}

impl<Cost: Ord, Place: Copy> Queue for HeapQueue<Cost, Place> {
    type Cost = Cost;
    type Place = Place;

    #[inline]
    fn push(&mut self, entry: Entry<Cost, Place>) {
        self.arrivals += 1;
        self.heap.push(Waiting {
            entry,
            arrival: self.arrivals,
        });
    }

    #[inline]
    fn pop(&mut self) -> Option<Entry<Cost, Place>> {
        self.heap.pop().map(|waiting| waiting.entry)
    }

    fn clear(&mut self) {
        self.heap.clear();
    }
}

impl<Cost: Ord, Place> Ord for Waiting<Cost, Place> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let by_cost = other.entry.cost.cmp(&self.entry.cost);
        by_cost.then(other.arrival.cmp(&self.arrival))
    }
}

impl<Cost: Ord, Place> PartialOrd for Waiting<Cost, Place> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<Cost: Ord, Place> PartialEq for Waiting<Cost, Place> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<Cost: Ord, Place> Eq for Waiting<Cost, Place> {}
