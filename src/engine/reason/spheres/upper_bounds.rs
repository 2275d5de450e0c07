//! Upper bounds on the weight that a word can still gather, which steer a search for heavy words.

use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, State};
use crate::support::budget::Budget;
use crate::support::error::Result;

const MAX_LAYERS: usize = 48;
/// The steps to spend, over all layers.
const MAX_WORK: usize = 2_000_000;

/// The bound of a state, given those of its successors. One that has none cannot end in time.
pub type BoundFrom<'a, Value> = &'a dyn Fn(State, &dyn Fn(State) -> Option<Value>) -> Value;

/// For each state, how heavy the words from it can be.
pub struct UpperBounds<A: Algebra> {
    /// Layer j bounds the words of at most j letters.
    layers: Vec<Vec<A::Value>>,
    /// The bounds for words of any length, where they were found.
    pub overall: Option<Vec<A::Value>>,
}

impl<A: Algebra> UpperBounds<A> {
    /// Works backwards a letter at a time, until the bounds stand still or the work is used up.
    pub fn new(
        automaton: &Automaton,
        bound_from: BoundFrom<'_, A::Value>,
        budget: &Budget,
    ) -> Result<Self> {
        let letters_to_go = automaton.letters_to_go(budget)?;
        let pass = automaton.transitions().len() + automaton.len() + 1;
        let mut layers: Vec<Vec<A::Value>> = Vec::new();
        let mut work = 0;

        while layers.is_empty() || (layers.len() < MAX_LAYERS && work + pass <= MAX_WORK) {
            let can_end = |state: State| (letters_to_go[state] as usize) < layers.len();
            let after =
                |state: State| Some(layers.last().filter(|_| can_end(state))?[state].clone());
            let mut layer = Vec::with_capacity(automaton.len());
            for state in automaton.states() {
                let bound = bound_from(state, &after);
                let steps = (automaton.from(state).len() + 1) * A::effort(&bound);
                budget.spend(steps)?;
                work += steps;
                layer.push(bound);
            }

            if layers.last() == Some(&layer) && automaton.states().all(can_end) {
                let overall = Some(layer);
                return Ok(Self { layers, overall });
            }
            layers.push(layer);
        }

        let overall = Self::in_topological_order(automaton, bound_from, budget)?;
        Ok(Self { layers, overall })
    }

    /// At least how many more letters it takes until the bounds suffice; `None` if they never will.
    pub fn letters_needed(&self, suffice: impl Fn(&[A::Value]) -> bool) -> Option<u32> {
        if self
            .overall
            .as_deref()
            .is_some_and(|overall| !suffice(overall))
        {
            return None;
        }
        Some(self.layers.partition_point(|layer| !suffice(layer)) as u32)
    }

    /// A bound on the weight of every word.
    pub fn of_every_word(&self) -> Option<&A::Value> {
        self.overall.as_ref()?.first()
    }

    /// The overall bounds in one pass; `None` if there is a cycle.
    fn in_topological_order(
        automaton: &Automaton,
        bound_from: BoundFrom<'_, A::Value>,
        budget: &Budget,
    ) -> Result<Option<Vec<A::Value>>> {
        let components = automaton.components(budget)?;
        if components.has_cycle() {
            return Ok(None);
        }
        let mut bounds = vec![A::zero(); automaton.len()];
        for state in components.order.iter().copied().map(State::new) {
            bounds[state] = bound_from(state, &|next| Some(bounds[next].clone()));
            budget.spend((automaton.from(state).len() + 1) * A::effort(&bounds[state]))?;
        }
        Ok(Some(bounds))
    }
}
