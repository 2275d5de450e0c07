//! Distances within an automaton, and the total weight of its runs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Automaton, State, Word, remembered};
use crate::engine::algebra::{Fuzzy, Natural, PackedCost, Semiring, Tropical};
use crate::support::budget::Budget;
use crate::support::decimal::INFINITE;
use crate::support::error::Result;

pub const UNREACHED: u32 = u32::MAX;

/// For each state, the distinct (source, units) of the transitions into it, whatever their letters.
#[derive(Debug)]
pub struct Incoming {
    rows: Vec<(u32, u32)>,
    arcs: Vec<(State, u64)>,
}

impl Incoming {
    #[inline]
    pub fn to(&self, state: State) -> &[(State, u64)] {
        let (start, end) = self.rows[state];
        &self.arcs[start as usize..end as usize]
    }
}

impl Automaton {
    pub fn incoming(&self, budget: &Budget) -> Result<&Incoming> {
        remembered(&self.analyses.incoming, || {
            budget.reserve(16 * self.transitions.len())?;
            let mut rows = vec![(0, 0); self.len()];
            self.transitions
                .iter()
                .for_each(|transition| rows[transition.target].1 += 1);
            let mut start = 0;
            for row in &mut rows {
                (*row, start) = ((start, start), start + row.1);
            }
            let mut arcs = vec![(State::START, 0); self.transitions.len()];
            for (source, transition) in self.arcs() {
                budget.spend(1)?;
                let (start, end) = &mut rows[transition.target];
                if start == end || arcs[*end as usize - 1] != (source, transition.units) {
                    arcs[*end as usize] = (source, transition.units);
                    *end += 1;
                }
            }
            Ok(Incoming { rows, arcs })
        })
    }

    /// The fewest letters from each state to acceptance, or [`UNREACHED`].
    pub fn letters_to_go(&self, budget: &Budget) -> Result<&[u32]> {
        let compute = || {
            let incoming = self.incoming(budget)?;
            let mut letters: Vec<u32> = self
                .states()
                .map(|state| if self.accepts(state) { 0 } else { UNREACHED })
                .collect();
            let (mut queue, mut next): (Vec<State>, _) = (
                self.states().filter(|&state| self.accepts(state)).collect(),
                0,
            );
            while let Some(&state) = queue.get(next) {
                next += 1;
                budget.spend(incoming.to(state).len() + 1)?;
                for &(source, _) in incoming.to(state) {
                    if letters[source] == UNREACHED {
                        letters[source] = letters[state] + 1;
                        queue.push(source);
                    }
                }
            }
            Ok(letters)
        };
        remembered(&self.analyses.letters_to_go, compute).map(Vec::as_slice)
    }

    /// The least cost from each state to acceptance; in `tropical` also the fewest letters at that cost.
    pub fn cost_to_go(&self, budget: &Budget) -> Result<&[(u64, u32)]> {
        let compute = || {
            let incoming = self.incoming(budget)?;
            self.cheapest(
                self.states().filter(|&state| self.accepts(state)),
                |state| incoming.to(state).iter().copied(),
                budget,
            )
        };
        remembered(&self.analyses.cost_to_go, compute).map(Vec::as_slice)
    }

    /// The least cost from the start to each state.
    pub fn cost_so_far(&self, budget: &Budget) -> Result<&[u64]> {
        let onward = |state: State| {
            self.from(state)
                .iter()
                .map(|transition| (transition.target, transition.units))
        };
        let compute = || {
            Ok(self
                .cheapest(self.states().take(1), onward, budget)?
                .into_iter()
                .map(|(cost, _)| cost)
                .collect())
        };
        remembered(&self.analyses.cost_so_far, compute).map(Vec::as_slice)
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

    /// The plus of all accepting runs: the weight of the pair, when this is its product.
    pub fn total(&self, budget: &Budget) -> Result<Natural> {
        let compute = || match self.semiring() {
            semiring if self.is_empty() => Ok(semiring.zero()),
            Semiring::Boolean => Ok(Natural::ONE),
            Semiring::Tropical | Semiring::Fuzzy => {
                Ok(Natural::from_units(self.cost_to_go(budget)?[0].0))
            }
            Semiring::Multiplicity => self.count_runs(Natural::Small, budget),
        };
        remembered(&self.analyses.total, compute).cloned()
    }

    /// The number of accepting runs, a transition counting `copies(units)` times.
    pub fn count_runs(&self, copies: impl Fn(u64) -> Natural, budget: &Budget) -> Result<Natural> {
        if self.has_cycle(budget)? {
            return Ok(Natural::Infinite);
        }
        let (mut arriving, mut total) = (vec![Natural::ZERO; self.len()], Natural::ZERO);
        arriving
            .iter_mut()
            .take(1)
            .for_each(|start| *start = Natural::ONE);
        for state in self
            .components(budget)?
            .order
            .iter()
            .rev()
            .copied()
            .map(State::new)
        {
            // Taking the count frees it: the counts of a long chain are large.
            let count = std::mem::replace(&mut arriving[state], Natural::ZERO);
            budget.spend(count.effort() * (self.from(state).len() + 1))?;
            for transition in self.from(state) {
                let slot = &mut arriving[transition.target];
                *slot = slot.plus(&count.times(&copies(transition.units)));
            }
            if self.accepts(state) {
                total = total.plus(&count);
            }
        }
        Ok(total)
    }

    /// A shortest word from `start` to a state that `is_goal` allows.
    pub fn shortest_word(
        &self,
        start: State,
        is_goal: impl Fn(State) -> bool,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        let (mut tree, mut seen) = (super::SearchTree::new(start), vec![false; self.len()]);
        seen[start] = true;
        while let Some((index, &state)) = tree.advance() {
            if is_goal(state) {
                return Ok(Some(tree.word(index)));
            }
            budget.spend(self.from(state).len() + 1)?;
            for transition in self.from(state) {
                if !std::mem::replace(&mut seen[transition.target], true) {
                    tree.push(index, transition.letter, transition.target);
                }
            }
        }
        Ok(None)
    }

    /// A word from `state` to acceptance: a strongest one in `tropical` and `fuzzy` if `cheapest`, else a shortest.
    pub fn ending(&self, mut state: State, cheapest: bool, budget: &Budget) -> Result<Word> {
        let (costs, letters) = if cheapest {
            (self.cost_to_go(budget)?, &[][..])
        } else {
            (&[][..], self.letters_to_go(budget)?)
        };
        let (extend, mut word) = (self.extender(), Vec::new());
        while !self.accepts(state) {
            let leads_on = |step: &&super::Transition| match costs.get(step.target.index()) {
                Some(&(cost, letters)) => (extend(cost, step.units), letters + 1) == costs[state],
                None => letters[step.target] < letters[state],
            };
            let Some(step) = self.from(state).iter().find(leads_on) else {
                break;
            };
            word.push(step.letter);
            state = step.target;
        }
        Ok(word)
    }

    fn extender(&self) -> fn(u64, u64) -> u64 {
        if self.semiring() == Semiring::Fuzzy {
            Fuzzy::extend
        } else {
            Tropical::extend
        }
    }

    /// Dijkstra's method on (cost, letters).
    fn cheapest<I: Iterator<Item = (State, u64)>>(
        &self,
        sources: impl Iterator<Item = State>,
        onward: impl Fn(State) -> I,
        budget: &Budget,
    ) -> Result<Vec<(u64, u32)>> {
        let extend = self.extender();
        let (mut best, mut queue) = (vec![(INFINITE, UNREACHED); self.len()], BinaryHeap::new());
        for state in sources {
            best[state] = (0, 0);
            queue.push(Reverse((0, 0, state)));
        }
        while let Some(Reverse((cost, letters, state))) = queue.pop() {
            if best[state] == (cost, letters) {
                for (next, units) in onward(state) {
                    budget.spend(1)?;
                    let offer = (extend(cost, units), letters + 1);
                    if offer < best[next] {
                        best[next] = offer;
                        queue.push(Reverse((offer.0, offer.1, next)));
                    }
                }
            }
        }
        Ok(best)
    }
}
