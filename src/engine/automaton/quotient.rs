//! Merging bisimilar states, by Moore's refinement. On a deterministic automaton this is minimization.

use super::{Automaton, State};
use crate::engine::algebra::{Algebra, Paper, with_algebra};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

impl Automaton {
    /// A class for each state; states of one class give every word the same weight. Quadratic at worst.
    pub fn bisimilar_classes<A: Paper>(&self, budget: &Budget) -> Result<Vec<State>> {
        let (mut classes, mut count) = (vec![State::START; self.len()], 0);
        loop {
            let (mut signatures, mut refined) =
                (Interner::default(), Vec::with_capacity(self.len()));
            for state in self.states() {
                budget.spend(8 + 2 * self.from(state).len())?;
                let mut moves: Vec<_> = self
                    .from(state)
                    .iter()
                    .map(|step| {
                        (
                            (step.letter, classes[step.target]),
                            self.reading.lift::<A>(step.units),
                        )
                    })
                    .collect();
                moves.sort_unstable();
                moves.dedup_by(|next, kept| {
                    if next.0 == kept.0 {
                        kept.1 = A::plus(&kept.1, &next.1);
                    }
                    next.0 == kept.0
                });
                refined.push(State::from_index(
                    signatures
                        .insert_full((classes[state], self.accepts(state), moves))
                        .0,
                ));
            }
            if signatures.len() == count {
                return Ok(classes);
            }
            (classes, count) = (refined, signatures.len());
        }
    }

    /// An automaton for the same weighted language with one state for each class.
    pub fn quotient(&self, budget: &Budget) -> Result<Self> {
        if self.is_empty() {
            return Ok(Self::empty(self.reading));
        }
        let classes = with_algebra!(self.semiring(), A => self.bisimilar_classes::<A>(budget)?);
        let mut member = vec![State::START; self.len()];
        self.states()
            .for_each(|state| member[classes[state]] = state);
        let (quotient, _) = Self::explore(self.reading, classes[0], budget, |&class, found| {
            let state = member[class];
            found.extend(
                self.from(state)
                    .iter()
                    .map(|step| (step.letter, classes[step.target], step.units)),
            );
            if self.semiring().is_idempotent() {
                found.sort_unstable();
                found.dedup_by_key(|step| (step.0, step.1));
            }
            Ok(self.accepts(state))
        })?;
        Ok(quotient)
    }
}
