//! Analyses that pick the semiring by name, for the code that does not yet take any `Algebra`.

use std::hash::Hash;

use super::analyses::remembered;
use super::{Automaton, Components, SearchTree, State, Transition, Word};
use crate::engine::algebra::{
    Algebra, Fuzzy, Multiplicity, Natural, Paper, Reading, Semiring, Tropical, with_algebra,
};
use crate::engine::graph::NodeId;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

impl Automaton {
    pub fn semiring(&self) -> Semiring {
        self.reading.semiring
    }

    pub fn cost_to_go(&self, budget: &Budget) -> Result<&[(u64, u32)]> {
        let pair = |distance: &super::Distance<u64>| (distance.cost, distance.letters);
        Ok(remembered(&self.analyses.cost_to_go, || {
            Ok(match self.semiring() {
                Semiring::Fuzzy => self
                    .costs_to_go::<Fuzzy>(budget)?
                    .iter()
                    .map(pair)
                    .collect(),
                _ => self
                    .costs_to_go::<Tropical>(budget)?
                    .iter()
                    .map(pair)
                    .collect(),
            })
        })?)
    }

    pub fn cost_so_far(&self, budget: &Budget) -> Result<&[u64]> {
        let cost = |distance: &super::Distance<u64>| distance.cost;
        Ok(remembered(&self.analyses.cost_so_far, || {
            Ok(match self.semiring() {
                Semiring::Fuzzy => self
                    .costs_so_far::<Fuzzy>(budget)?
                    .iter()
                    .map(cost)
                    .collect(),
                _ => self
                    .costs_so_far::<Tropical>(budget)?
                    .iter()
                    .map(cost)
                    .collect(),
            })
        })?)
    }

    /// The weights that a run has in `fuzzy`, ascending. Every word's weight is among them.
    pub fn clearances(&self, budget: &Budget) -> Result<&[u64]> {
        let compute = || {
            let (before, after, incoming) = (
                self.cost_so_far(budget)?,
                self.cost_to_go(budget)?,
                self.incoming(budget)?,
            );
            let mut weights: Vec<u64> = after.first().map(|best| best.0).into_iter().collect();
            for state in self.states() {
                budget.spend(incoming.to(state).len() + 1)?;
                let decisive = incoming
                    .to(state)
                    .iter()
                    .filter(|&&(source, units)| before[source].max(after[state].0) <= units);
                weights.extend(decisive.map(|arc| arc.1));
            }
            weights.sort_unstable();
            weights.dedup();
            Ok(weights)
        };
        remembered(&self.analyses.clearances, compute).map(Vec::as_slice)
    }

    pub fn total(&self, budget: &Budget) -> Result<Natural> {
        match self.semiring() {
            semiring if self.is_empty() => Ok(semiring.zero()),
            Semiring::Boolean => Ok(Natural::ONE),
            Semiring::Multiplicity if self.has_cycle(budget)? => Ok(Natural::Infinite),
            Semiring::Multiplicity => {
                self.sum_of_runs::<Multiplicity>(super::eliminate::<Multiplicity>, budget)
            }
            _ => Ok(Natural::from_units(self.cost_to_go(budget)?[0].0)),
        }
    }

    pub fn natural_weigh(&self, word: &[Letter], budget: &Budget) -> Result<Natural> {
        with_algebra!(self.semiring(), A => Ok(A::to_natural(&self.weigh::<A>(word, budget)?)))
    }

    pub fn best_run(
        &self,
        word: &[Letter],
        rank: &[NodeId],
        budget: &Budget,
    ) -> Result<Vec<State>> {
        with_algebra!(self.semiring(), A => self.strongest_run::<A>(word, &|state| rank[state].get(), budget))
    }

    pub fn ending(&self, state: State, cheapest: bool, budget: &Budget) -> Result<Word> {
        match cheapest {
            true => with_algebra!(self.semiring(), A => self.strongest_ending::<A>(state, budget)),
            false => self.shortest_ending(state, budget),
        }
    }

    pub fn own_quotient(&self, budget: &Budget) -> Result<Self> {
        with_algebra!(self.semiring(), A => self.quotient::<A>(budget))
    }

    pub fn free_components(&self, budget: &Budget) -> Result<Components> {
        self.components_among(|step| step.units == 0, budget)
    }

    pub fn explore_pairs<K: Hash + Eq + Clone>(
        reading: Reading,
        start: K,
        budget: &Budget,
        mut expand: impl FnMut(&K, &mut Vec<(Letter, K, u64)>) -> Result<bool>,
    ) -> Result<(Self, Vec<K>)> {
        let mut steps = Vec::new();
        let derived = Self::explore(reading, start, budget, |key, found| {
            let accepting = expand(key, &mut steps)?;
            found.extend(steps.drain(..).map(|(letter, target, units)| Transition {
                letter,
                target,
                units,
            }));
            Ok(accepting)
        })?;
        Ok((derived.automaton, derived.origins))
    }

    pub fn trimmed_pair(&self, budget: &Budget) -> Result<(Self, Vec<State>)> {
        self.trimmed(budget)
            .map(|part| (part.automaton, part.origins))
    }

    pub fn restricted_pair(
        &self,
        budget: &Budget,
        keep: impl Fn((), Transition) -> bool,
    ) -> Result<(Self, Vec<State>)> {
        self.restricted(budget, |step| keep((), step))
            .map(|part| (part.automaton, part.origins))
    }
}
