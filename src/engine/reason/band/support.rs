//! All the words, weights aside: the subset construction.

use super::{Band, Key};
use crate::engine::algebra::Boolean;
use crate::engine::automaton::{Automaton, Entry, Vector};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Support<'a> {
    automaton: &'a Automaton,
    letters_to_go: &'a [u32],
}

impl<'a> Support<'a> {
    pub fn new(automaton: &'a Automaton, budget: &Budget) -> Result<Self> {
        Ok(Self {
            automaton,
            letters_to_go: automaton.letters_to_go(budget)?,
        })
    }
}

impl Band for Support<'_> {
    type Algebra = Boolean;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, _vector: &mut Vector<Boolean>) {}

    fn rank(&self, value: &bool) -> Option<u64> {
        value.then_some(0)
    }

    fn estimate(&self, entries: &[Entry<Boolean>]) -> Option<Key> {
        entries
            .iter()
            .map(|entry| (0, self.letters_to_go[entry.0]))
            .min()
    }
}
