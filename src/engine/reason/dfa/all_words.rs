//! All the words by length, weights aside: the subset construction.

use super::{LazyDfa, ListingKey};
use crate::engine::algebra::Presence;
use crate::engine::automaton::{Automaton, Entry};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The sphere of all words, shortest first.
pub struct AllWords<'a> {
    automaton: &'a Automaton,
    letters_to_go: &'a [u32],
}

impl<'a> AllWords<'a> {
    pub fn new(automaton: &'a Automaton, budget: &Budget) -> Result<Self> {
        Ok(Self {
            automaton,
            letters_to_go: automaton.letters_to_go(budget)?,
        })
    }
}

impl LazyDfa for AllWords<'_> {
    type Algebra = Presence;
    type Rank = ();

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn rank(&self, is_present: &bool) -> Option<()> {
        is_present.then_some(())
    }

    fn estimate(&self, entries: &[Entry<Presence>]) -> Option<ListingKey<()>> {
        let letters = entries.iter().map(|&(state, _)| self.letters_to_go[state]);
        letters.min().map(ListingKey::of_length)
    }
}
