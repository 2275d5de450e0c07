//! Whether costs grow without bound: the limitedness of a distance automaton.
//!
//! Only whether a transition is free matters here, never how much it costs.

mod leung;

use hashbrown::HashSet;

use super::Additive;
use crate::engine::automaton::{Automaton, Components, State, Transition};
use crate::engine::reason::{BoundProof, Lasso};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The components of the transitions that cost nothing.
pub fn free_components<A: Additive>(automaton: &Automaton, budget: &Budget) -> Result<Components> {
    automaton.components_among(|step| is_free::<A>(automaton, step), budget)
}

/// What the cycles that are free tell, in linear time.
pub fn by_free_cycles<A: Additive>(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Option<BoundProof>> {
    if costly_on_cycles::<A>(automaton, budget)?.next().is_none() {
        return Ok(Some(BoundProof::bounded("no cycle costs anything")));
    }

    let free = free_components::<A>(automaton, budget)?;
    let free_letters: HashSet<_> = automaton
        .arcs()
        .filter(|(state, step)| is_free::<A>(automaton, step) && free.together(*state, step.target))
        .map(|(_, step)| step.letter)
        .collect();
    let mut costly = costly_on_cycles::<A>(automaton, budget)?;
    let Some((state, step)) = costly.find(|(_, step)| !free_letters.contains(&step.letter)) else {
        return Ok(None);
    };

    let method = if free_letters.is_empty() {
        "no cycle is free"
    } else {
        "a cycle uses a label that no free cycle has"
    };
    let lasso = Lasso::through(automaton, state, step, budget)?;
    Ok(Some(BoundProof::unbounded(method, lasso)))
}

/// Leung's algorithm always decides, but may be exponential. Two searches take turns with it:
/// trying single cycles, which proves only growth, and `climb`, which proves only a bound.
pub fn limitedness<A: Additive>(
    automaton: &Automaton,
    climb: &mut dyn FnMut(&Budget) -> Result<()>,
    budget: &Budget,
) -> Result<BoundProof> {
    let mut untried = costly_on_cycles::<A>(automaton, budget)?;
    let mut steps: u64 = 50_000;
    loop {
        let end = budget.spent().saturating_add(steps);
        while budget.spent() < end
            && let Some((state, step)) = untried.next()
        {
            let lasso = Lasso::through(automaton, state, step, budget)?;
            let grows = |budget: &Budget| pumps_up::<A>(automaton, &lasso, budget);
            if budget.attempt(steps, grows)? == Some(true) {
                return Ok(BoundProof::unbounded(
                    "no free cycle can follow the pattern",
                    lasso,
                ));
            }
        }

        let decided = budget.attempt(steps.saturating_mul(4), |budget| {
            let merged = automaton.quotient::<A>(budget)?;
            leung::unlimited_pattern(&merged, &|step| is_free::<A>(&merged, step), budget)
        })?;
        if let Some(pattern) = decided {
            let method = "Leung's algorithm";
            return Ok(BoundProof { method, pattern });
        }

        if budget.attempt(steps, &mut *climb)?.is_some() {
            return Ok(BoundProof::CLIMBED);
        }
        steps = steps.saturating_mul(3);
    }
}

fn is_free<A: Additive>(automaton: &Automaton, step: &Transition) -> bool {
    automaton.lift::<A>(step.units) == A::one()
}

fn costly_on_cycles<'a, A: Additive>(
    automaton: &'a Automaton,
    budget: &Budget,
) -> Result<impl Iterator<Item = (State, Transition)> + use<'a, A>> {
    let components = automaton.components(budget)?;
    Ok(automaton.arcs().filter(|(state, step)| {
        !is_free::<A>(automaton, step) && components.together(*state, step.target)
    }))
}

/// Whether the lasso's words grow without bound: they do when no run on them can loop for free.
fn pumps_up<A: Additive>(automaton: &Automaton, lasso: &Lasso, budget: &Budget) -> Result<bool> {
    let letters = [&lasso.before[..], &lasso.turn, &lasso.after].concat();
    let turn_start = lasso.before.len();
    let turn_end = turn_start + lasso.turn.len();

    let expand = |&(state, read): &(State, usize), found: &mut Vec<Transition<_>>| {
        let turning_again = (read == turn_end).then_some(turn_start);
        for place in [read].into_iter().chain(turning_again) {
            if let Some(&letter) = letters.get(place) {
                let steps = automaton.on(state, letter).iter();
                found.extend(steps.map(|step| step.to((step.target, place + 1))));
            }
        }
        Ok(read == letters.len() && automaton.accepts(state))
    };
    let runs = Automaton::explore(automaton.reading, (State::START, 0), budget, expand)?;
    let runs = runs.automaton.trimmed(budget)?.automaton;
    Ok(!free_components::<A>(&runs, budget)?.has_cycle())
}
