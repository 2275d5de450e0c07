//! Automata made from others: by exploring, rewriting, restricting and trimming.

use std::hash::Hash;

use super::{Automaton, State, Transition, UNREACHED};
use crate::engine::algebra::Reading;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// An automaton, and what each of its states stands for.
#[derive(Debug)]
pub struct Derived<Origin> {
    pub automaton: Automaton,
    pub origins: Vec<Origin>,
}

impl Automaton {
    /// Builds what `start` reaches, untrimmed.
    ///
    /// `expand` lists the transitions of a state, and says whether it accepts.
    pub fn explore<Origin: Hash + Eq + Clone>(
        reading: Reading,
        start: Origin,
        budget: &Budget,
        mut expand: impl FnMut(&Origin, &mut Vec<Transition<Origin>>) -> Result<bool>,
    ) -> Result<Derived<Origin>> {
        let mut automaton = Self::empty(reading);
        let mut origins = Interner::from_iter([start]);
        let mut found = Vec::new();

        while let Some(origin) = origins.get_index(automaton.len()) {
            let accepting = expand(origin, &mut found)?;
            budget.spend(4 + 2 * found.len())?;
            let numbered = found.drain(..).map(|step| Transition {
                letter: step.letter,
                target: State::from_index(origins.insert_full(step.target).0),
                units: step.units,
            });
            automaton.push_state(accepting, numbered)?;
        }

        let origins = origins.into_iter().collect();
        Ok(Derived { automaton, origins })
    }

    /// The same states with each transition rewritten or dropped; it may need trimming.
    pub fn rewritten(
        &self,
        reading: Reading,
        budget: &Budget,
        mut rewrite: impl FnMut(State, Transition) -> Option<Transition>,
    ) -> Result<Self> {
        let mut result = Self::empty(reading);
        for state in self.states() {
            let steps = self.from(state);
            budget.spend(steps.len() + 1)?;
            let kept = steps.iter().filter_map(|&step| rewrite(state, step));
            result.push_state(self.accepts(state), kept)?;
        }
        Ok(result)
    }

    /// The part that lies on accepting runs.
    pub fn trimmed(&self, budget: &Budget) -> Result<Derived<State>> {
        let letters_to_go = self.letters_to_go(budget)?;
        let is_useful = |state: State| letters_to_go[state] != UNREACHED;
        if !self.start_state().is_some_and(is_useful) {
            return Ok(Derived {
                automaton: Self::empty(self.reading),
                origins: Vec::new(),
            });
        }

        Self::explore(self.reading, State::START, budget, |&state, found| {
            let steps = self.from(state).iter();
            found.extend(steps.filter(|step| is_useful(step.target)));
            Ok(self.accepts(state))
        })
    }

    /// What is left, trimmed, when only the transitions that `keep` allows remain.
    pub fn restricted(
        &self,
        budget: &Budget,
        keep: impl Fn(Transition) -> bool,
    ) -> Result<Derived<State>> {
        self.rewritten(self.reading, budget, |_, step| keep(step).then_some(step))?
            .trimmed(budget)
    }
}
