//! The most paths that a word can still have.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::reason::UpperBounds;
use crate::semirings::multiplicity::Multiplicity;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// The steps for finding that no word has two paths.
const AMBIGUITY_STEPS: u64 = 500_000;

/// A bound that passes a machine word is `Infinite`, which says nothing.
pub fn upper_bounds(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Arc<UpperBounds<Multiplicity>>> {
    // A word goes on by one letter, and then gathers the paths of all that letter's transitions.
    let most_from = |state: State, after: &dyn Fn(State) -> Option<Natural>| {
        let through =
            |step: &Transition| Some(after(step.target)?.saturated().saturating_mul(step.units));
        let by_letter = automaton.by_letter(state).map(|steps| {
            steps
                .iter()
                .filter_map(through)
                .fold(0, u64::saturating_add)
        });
        match by_letter.fold(u64::from(automaton.accepts(state)), u64::max) {
            u64::MAX => Natural::Infinite,
            most => Natural::Small(most),
        }
    };

    automaton.analysis(|| {
        let mut bounds = UpperBounds::new(automaton, &most_from, budget)?;
        // Bounds taken letter by letter miss runs that exclude each other only much later.
        let check = |budget: &Budget| spells_each_word_once(automaton, budget);
        if bounds.of_every_word() != Some(&Natural::ONE)
            && budget.attempt(AMBIGUITY_STEPS, check)? == Some(true)
        {
            bounds.overall = Some(vec![Natural::ONE; automaton.len()]);
        }
        Ok(bounds)
    })
}

/// Where two runs on one word stand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RunPair {
    first: State,
    second: State,
    have_parted: bool,
}

/// Whether every word has one run, of weight 1: two runs on one word never part and both accept.
fn spells_each_word_once(automaton: &Automaton, budget: &Budget) -> Result<bool> {
    let mut stack = vec![RunPair {
        first: State::START,
        second: State::START,
        have_parted: false,
    }];
    let mut seen = HashSet::new();

    while let Some(runs) = stack.pop() {
        if runs.have_parted && automaton.accepts(runs.first) && automaton.accepts(runs.second) {
            return Ok(false);
        }
        for step in automaton.from(runs.first) {
            let others = automaton.on(runs.second, step.letter);
            budget.spend(1 + 2 * others.len())?;
            for other in others {
                let next = RunPair {
                    first: step.target,
                    second: other.target,
                    have_parted: runs.have_parted || step.units > 1 || !std::ptr::eq(step, other),
                };
                if seen.insert(next) {
                    stack.push(next);
                }
            }
        }
    }
    Ok(true)
}
