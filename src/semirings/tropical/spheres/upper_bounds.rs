//! The most that a word can still cost: what its dearest run does.

use std::sync::Arc;

use crate::engine::automaton::{Automaton, State};
use crate::engine::reason::UpperBounds;
use crate::semirings::tropical::Additive;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub fn upper_bounds<A: Additive>(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Arc<UpperBounds<A>>> {
    let dearest_from = |state: State, after: &dyn Fn(State) -> Option<A::Value>| {
        let through = automaton.from(state).iter().filter_map(|step| {
            Some(A::times(
                &automaton.lift::<A>(step.units),
                &after(step.target)?,
            ))
        });
        through.max().unwrap_or_else(A::one)
    };
    automaton.analysis(|| UpperBounds::new(automaton, &dearest_from, budget))
}
