//! Multiplicity bands: the subset construction on count vectors, capped just past the bound.

use super::{Band, Bounds, Key};
use crate::engine::algebra::{Multiplicity, Natural};
use crate::engine::automaton::{Automaton, Ceilings, Entry, Vector};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Counts<'a> {
    automaton: &'a Automaton,
    bounds: Bounds,
    cap: Natural,
    letters_to_go: &'a [u32],
    ceilings: &'a Ceilings,
}

impl<'a> Counts<'a> {
    pub fn new(automaton: &'a Automaton, bounds: &Bounds, budget: &Budget) -> Result<Self> {
        let bounds = Bounds {
            least: bounds.least.clone().max(Natural::ONE),
            ..bounds.clone()
        };
        let cap = if bounds.is_open() {
            bounds.least.clone()
        } else {
            bounds.most.next()
        };
        Ok(Self {
            automaton,
            bounds,
            cap,
            letters_to_go: automaton.letters_to_go(budget)?,
            ceilings: automaton.ceilings(budget)?,
        })
    }
}

impl Band for Counts<'_> {
    type Algebra = Multiplicity;

    fn automaton(&self) -> &Automaton {
        self.automaton
    }

    fn clip(&self, vector: &mut Vector<Multiplicity>) {
        vector
            .iter_mut()
            .filter(|entry| entry.1 > self.cap)
            .for_each(|entry| entry.1 = self.cap.clone());
    }

    fn rank(&self, value: &Natural) -> Option<u64> {
        self.bounds.contains(value).then_some(0)
    }

    fn estimate(&self, entries: &[Entry<Multiplicity>]) -> Option<Key> {
        // A word that ends through an entry past the upper bound is itself past it.
        let usable = || entries.iter().filter(|entry| entry.1 <= self.bounds.most);
        let to_end = usable().map(|entry| self.letters_to_go[entry.0]).min()?;
        let to_count = self.ceilings.letters_needed(|bound| {
            let most = usable()
                .map(|(state, count)| count.saturated().saturating_mul(bound[*state]))
                .fold(0, u64::saturating_add);
            most >= self.bounds.least.saturated()
        })?;
        Some((0, to_end.max(to_count)))
    }
}
