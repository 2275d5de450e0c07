//! A set of small numbers, a bit each.

use std::mem::replace;

use crate::support::budget::Budget;
use crate::support::error::Result;

/// A set of the numbers below some multiple of 64.
pub struct BitSet {
    pub words: Vec<u64>,
}

impl BitSet {
    /// An empty set with room for the numbers below `capacity`, a multiple of 64.
    pub fn new(capacity: usize, budget: &Budget) -> Result<Self> {
        budget.reserve(capacity / 8)?;
        Ok(Self {
            words: vec![0; capacity / 64],
        })
    }

    #[inline]
    pub fn contains(&self, number: u32) -> bool {
        self.words[number as usize / 64] >> (number % 64) & 1 == 1
    }

    /// True if the number was not there.
    #[inline]
    pub fn insert(&mut self, number: u32) -> bool {
        let word = &mut self.words[number as usize / 64];
        let bit = 1 << (number % 64);
        replace(word, *word | bit) & bit == 0
    }
}

/// Visits the numbers that `bits` stands for, as the word at `position` in a set.
#[inline]
pub fn each_bit(position: usize, mut bits: u64, mut visit: impl FnMut(u32)) {
    while bits != 0 {
        visit(64 * position as u32 + bits.trailing_zeros());
        bits &= bits - 1;
    }
}
