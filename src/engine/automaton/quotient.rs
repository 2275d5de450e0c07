//! Merging bisimilar states, by Moore's refinement; quadratic at worst.
//!
//! On a deterministic automaton this is minimization.

use super::{Automaton, State, Transition};
use crate::engine::algebra::Algebra;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// All that one round of refinement can tell of a state.
#[derive(PartialEq, Eq, Hash)]
struct Signature<Value> {
    class: State,
    accepting: bool,
    /// For each letter and class, the plus of the transitions that lead there.
    moves: Vec<((Letter, State), Value)>,
}

impl Automaton {
    /// A class for each state. The states of one class give every word the same weight.
    pub fn bisimilar_classes<A: Algebra>(&self, budget: &Budget) -> Result<Vec<State>> {
        let mut classes = vec![State::START; self.len()];
        let mut class_count = 0;
        loop {
            let mut signatures = Interner::default();
            let mut refined = Vec::with_capacity(self.len());
            for state in self.states() {
                budget.spend(8 + 2 * self.from(state).len())?;
                let (class, _) = signatures.insert_full(self.signature::<A>(state, &classes));
                refined.push(State::from_index(class));
            }

            if signatures.len() == class_count {
                return Ok(classes);
            }
            classes = refined;
            class_count = signatures.len();
        }
    }

    /// An automaton for the same weighted language with one state for each class.
    pub fn quotient<A: Algebra>(&self, budget: &Budget) -> Result<Self> {
        if self.is_empty() {
            return Ok(Self::empty(self.reading));
        }
        let classes = self.bisimilar_classes::<A>(budget)?;
        let mut representatives = vec![State::START; self.len()];
        for state in self.states() {
            representatives[classes[state]] = state;
        }

        let start = classes[State::START];
        let quotient = Self::explore(self.reading, start, budget, |&class, found| {
            let state = representatives[class];
            let steps = self.from(state).iter();
            found.extend(steps.map(|step| step.to(classes[step.target])));
            if A::SELECTIVE {
                self.keep_strongest_of_parallel::<A>(found);
            }
            Ok(self.accepts(state))
        })?;
        Ok(quotient.automaton)
    }

    fn signature<A: Algebra>(&self, state: State, classes: &[State]) -> Signature<A::Value> {
        let mut moves = Vec::with_capacity(self.from(state).len());
        for step in self.from(state) {
            let value = self.lift::<A>(step.units);
            moves.push(((step.letter, classes[step.target]), value));
        }
        super::vector::add_up::<A, _>(&mut moves);
        Signature {
            class: classes[state],
            accepting: self.accepts(state),
            moves,
        }
    }

    fn keep_strongest_of_parallel<A: Algebra>(&self, steps: &mut Vec<Transition>) {
        steps.sort_unstable();
        steps.dedup_by(|next, kept| {
            let is_parallel = next.letter == kept.letter && next.target == kept.target;
            let [next_value, kept_value] =
                [next.units, kept.units].map(|units| self.lift::<A>(units));
            if is_parallel && !A::no_worse(&kept_value, &next_value) {
                kept.units = next.units;
            }
            is_parallel
        });
    }
}
