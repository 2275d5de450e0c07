//! The words whose real weight lies between two bounds. Vectors are exact, and never clipped.

use std::sync::Arc;

use super::prospects::Prospects;
use crate::engine::automaton::{Automaton, Entry};
use crate::engine::reason::{Bounds, LazyDfa, ListingKey};
use crate::semirings::real::Real;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

pub struct ShareDfa<'a> {
    automaton: &'a Automaton,
    bounds: Bounds<Number>,
    letters_to_go: &'a [u32],
    prospects: Arc<Prospects>,
}

impl<'a> ShareDfa<'a> {
    pub fn new(automaton: &'a Automaton, bounds: Bounds<Number>, budget: &Budget) -> Result<Self> {
        Ok(Self {
            automaton,
            bounds,
            letters_to_go: automaton.letters_to_go(budget)?,
            prospects: Prospects::of(automaton, budget)?,
        })
    }
}

impl LazyDfa for ShareDfa<'_> {
    type Algebra = Real;
    type Rank = ();

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn rank(&self, value: &Number) -> Option<()> {
        (*value != Number::ZERO && self.bounds.contains(value)).then_some(())
    }

    fn estimate(&self, entries: &[Entry<Real>]) -> Option<ListingKey<()>> {
        let mut letters = None;
        let mut most = Number::ZERO;
        for (state, value) in entries {
            // A word that ends through an entry past the upper bound is itself past it.
            if self
                .bounds
                .has_room_for(&(value * &self.prospects.least[*state]))
            {
                let to_go = self.letters_to_go[*state];
                letters = Some(letters.map_or(to_go, |fewest| to_go.min(fewest)));
                if !self.bounds.is_reached_by(&most) {
                    most = &most + &(value * &self.prospects.most[*state]);
                }
            }
        }
        letters
            .filter(|_| self.bounds.is_reached_by(&most))
            .map(ListingKey::of_length)
    }
}
