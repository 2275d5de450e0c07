//! All the words by weight, in any selective semiring.

use std::sync::Arc;

use super::{LazyDfa, ListingKey};
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::automaton::{Automaton, CostsToGo, Entry};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The sphere of all words, strongest first.
///
/// Its estimate is the key of an actual word, so the search goes straight to each next one.
pub struct WordsByStrength<'a, A: Algebra> {
    automaton: &'a Automaton,
    to_go: Arc<CostsToGo<A>>,
}

impl<'a, A: Algebra> WordsByStrength<'a, A> {
    pub fn new(automaton: &'a Automaton, budget: &Budget) -> Result<Self> {
        Ok(Self {
            automaton,
            to_go: automaton.costs_to_go::<A>(budget)?,
        })
    }
}

impl<A: Algebra> LazyDfa for WordsByStrength<'_, A> {
    type Algebra = A;
    type Rank = Cost<A>;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn rank(&self, value: &A::Value) -> Option<Cost<A>> {
        (*value != A::zero()).then(|| Cost(value.clone()))
    }

    fn estimate(&self, entries: &[Entry<A>]) -> Option<ListingKey<Cost<A>>> {
        let through = |(state, value): &Entry<A>| ListingKey {
            rank: Cost(A::times(value, &self.to_go[*state].cost)),
            letters: self.to_go[*state].letters,
        };
        entries.iter().map(through).min()
    }
}
