//! How light and how heavy the words from each state can be.

use std::sync::Arc;

use crate::engine::automaton::{Automaton, State, Transition};
use crate::semirings::real::{Real, cycles};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::number::Number;

/// Bounds for each state on the weight of any one word from it.
pub struct Prospects {
    /// Zero from where a cycle can be reached.
    pub least: Vec<Number>,
    /// Infinite where nothing is known.
    pub most: Vec<Number>,
}

impl Prospects {
    pub fn of(automaton: &Automaton, budget: &Budget) -> Result<Arc<Self>> {
        automaton.analysis(|| {
            let components = automaton.components(budget)?;
            let mut prospects = Self {
                least: vec![Number::ZERO; automaton.len()],
                most: sums_of_all_words(automaton, budget)?,
            };
            for state in components.order.iter().copied().map(State::new) {
                if !components.on_cycle(state) {
                    prospects.narrow(automaton, state);
                    let effort = prospects.most[state].effort();
                    budget.spend(effort * (automaton.from(state).len() + 1))?;
                }
            }
            Ok(prospects)
        })
    }

    /// Whether it is known that all words together have a finite weight.
    pub fn converges(&self) -> bool {
        !self.most[State::START].is_infinite()
    }

    /// Sets the bounds of a state from those of its successors.
    ///
    /// A word weighs at least as much as one of its runs, and goes on by only one letter.
    fn narrow(&mut self, automaton: &Automaton, state: State) {
        let through = |bounds: &[Number], step: &Transition| {
            &automaton.lift::<Real>(step.units) * &bounds[step.target]
        };
        let sum_through = |steps: &[Transition]| {
            (steps.iter()).fold(Number::ZERO, |sum, step| &sum + &through(&self.most, step))
        };
        let ending = automaton.accepts(state).then_some(Number::ONE);

        let runs = automaton
            .from(state)
            .iter()
            .map(|step| through(&self.least, step));
        let least = runs.chain(ending.clone()).min();
        let most = automaton
            .by_letter(state)
            .map(sum_through)
            .chain(ending)
            .max();
        self.least[state] = least.unwrap_or(Number::ZERO);
        self.most[state] = most.unwrap_or(Number::ZERO);
    }
}

/// For the states on cycles, what all the words from there weigh together.
fn sums_of_all_words(automaton: &Automaton, budget: &Budget) -> Result<Vec<Number>> {
    let unknown = || vec![Number::INFINITY; automaton.len()];
    if !automaton.has_cycle(budget)? {
        return Ok(unknown());
    }
    match automaton.sums_to_go::<Real>(cycles::solve, budget) {
        // The searches are right without these bounds, only longer.
        Err(error) if error.kind() == ErrorKind::Limit => Ok(unknown()),
        sums => sums,
    }
}
