//! The words whose number of paths lies between two bounds.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::upper_bounds::upper_bounds;
use crate::engine::automaton::{Automaton, Entry, Vector};
use crate::engine::reason::{LazyDfa, ListingKey, UpperBounds};
use crate::semirings::multiplicity::Multiplicity;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

pub struct CountDfa<'a> {
    automaton: &'a Automaton,
    counts: RangeInclusive<Natural>,
    /// All counts from here on put a word on the same side of both bounds.
    cap: Natural,
    letters_to_go: &'a [u32],
    upper_bounds: Arc<UpperBounds<Multiplicity>>,
}

impl<'a> CountDfa<'a> {
    pub fn new(
        automaton: &'a Automaton,
        counts: RangeInclusive<Natural>,
        budget: &Budget,
    ) -> Result<Self> {
        let cap = match counts.end() {
            Natural::Infinite => counts.start().clone(),
            most => most.next(),
        };
        Ok(Self {
            automaton,
            counts,
            cap,
            letters_to_go: automaton.letters_to_go(budget)?,
            upper_bounds: upper_bounds(automaton, budget)?,
        })
    }
}

impl LazyDfa for CountDfa<'_> {
    type Algebra = Multiplicity;
    type Rank = ();

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<Multiplicity>) {
        for (_, count) in vector {
            if *count > self.cap {
                count.clone_from(&self.cap);
            }
        }
    }

    fn rank(&self, value: &Natural) -> Option<()> {
        self.counts.contains(value).then_some(())
    }

    fn estimate(&self, entries: &[Entry<Multiplicity>]) -> Option<ListingKey<()>> {
        // A word that ends through an entry past the upper bound is itself past it.
        let usable = || {
            entries
                .iter()
                .filter(|(_, count)| count <= self.counts.end())
        };
        let to_end = usable()
            .map(|(state, _)| self.letters_to_go[*state])
            .min()?;

        let to_count = self.upper_bounds.letters_needed(|bounds| {
            let most = usable()
                .map(|(state, count)| count.saturated().saturating_mul(bounds[*state].saturated()))
                .fold(0, u64::saturating_add);
            most >= self.counts.start().saturated()
        })?;
        Some(ListingKey::of_length(to_end.max(to_count)))
    }
}
