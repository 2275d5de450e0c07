//! The paper's mask M_k and the product with it, built as it writes them.
//!
//! They are for showing and for checking the fast spheres, so they have a size limit.

use crate::engine::algebra::{Reading, Scale};
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::Letter;
use crate::engine::reason::{Construction, Diagram, LITERAL_STEPS, StateNamer};
use crate::semirings::tropical::Tropical;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};

/// M_k has about k²/2 transitions.
const MAX_K: u64 = 500;

/// M_k. Its letters are the numbers 0 to k, each of which weighs itself, and state i has spent i.
pub fn mask(k: u64) -> Result<Automaton> {
    if k > MAX_K {
        return Err(ErrorKind::Limit.error(format!(
            "the mask is built in full up to a limit of k = {MAX_K}; \
             spheres do not need it and take any k"
        )));
    }

    let mut mask = Automaton::empty(Reading::weighted::<Tropical>(Scale::with_places(0)));
    for spent in 0..=k {
        let pay = |cost: u64| Transition {
            letter: Letter(cost as u32),
            target: State::new((spent + cost) as u32),
            units: cost,
        };
        mask.push_state(true, (0..=k - spent).map(pay))?;
    }
    Ok(mask)
}

/// A × M_k; `None` if that is too large.
pub fn masked(
    automaton: &Automaton,
    k: u64,
    name: StateNamer<'_>,
    budget: &Budget,
) -> Result<Option<Diagram>> {
    if k > MAX_K || automaton.is_empty() {
        return Ok(None);
    }
    let mask = mask(k)?;

    budget.attempt(LITERAL_STEPS, |budget| {
        let expand = |&(state, spent): &(State, State), found: &mut Vec<Transition<_>>| {
            budget.spend(automaton.from(state).len())?;
            for step in automaton.from(state).iter().filter(|step| step.units <= k) {
                for paid in mask.on(spent, Letter(step.units as u32)) {
                    found.push(step.to((step.target, paid.target)));
                }
            }
            Ok(automaton.accepts(state) && mask.accepts(spent))
        };
        let start = (State::START, State::START);
        let product = Automaton::explore(automaton.reading, start, budget, expand)?;

        let pair_name = |&(state, spent): &(State, State)| format!("{} p{spent}", name(state));
        Diagram::trimmed(Construction::Masked { k }, product, pair_name, budget)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mask_has_a_transition_for_each_cost_that_fits() {
        let mask = mask(2).unwrap();
        let arcs = mask
            .arcs()
            .map(|(state, step)| (state.get(), step.units, step.target.get()));
        let wanted = [
            (0, 0, 0),
            (0, 1, 1),
            (0, 2, 2),
            (1, 0, 1),
            (1, 1, 2),
            (2, 0, 2),
        ];
        assert_eq!(Vec::from_iter(arcs), wanted);
    }
}
