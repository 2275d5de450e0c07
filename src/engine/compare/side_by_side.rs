//! The first stripes of two pairs beside each other, with Theorem 1's inclusion tested at each weight.

use std::collections::BTreeSet;

use super::Outcome;
use super::inclusion::{Order, missing_word};
use crate::engine::algebra::{Natural, PackedCost, Semiring, Tropical};
use crate::engine::automaton::{Automaton, State};
use crate::engine::reason::{Count, stripes};
use crate::support::budget::Budget;
use crate::support::error::Result;

const ROWS: usize = 5;

#[derive(Debug)]
pub struct StripePair {
    pub weight: Natural,
    pub counts: [Count; 2],
    /// For each side, whether its inner sphere of this weight includes the other's; `None` if that is unknown.
    pub includes: [Option<bool>; 2],
}

/// For `tropical` and `fuzzy`. It only illustrates a verdict, so it gives up early and then has fewer rows.
pub fn side_by_side(
    automata: [&Automaton; 2],
    outcomes: &[Outcome; 2],
    budget: &Budget,
) -> Result<Vec<StripePair>> {
    let allowance = budget.extras_allowance();
    let overview = |automaton: &Automaton| {
        budget.attempt(4 * allowance, |budget| {
            stripes(automaton, ROWS, allowance / 2, budget)
        })
    };
    let (Some(left), Some(right)) = (overview(automata[0])?, overview(automata[1])?) else {
        return Ok(Vec::new());
    };
    let sides = [left, right];
    let is_listed = |weight: &&Natural| {
        sides.iter().all(|side| {
            side.more == Some(false) || side.rows.last().is_some_and(|last| last.weight >= **weight)
        })
    };
    let weights: BTreeSet<&Natural> = sides
        .iter()
        .flat_map(|side| &side.rows)
        .map(|stripe| &stripe.weight)
        .filter(is_listed)
        .collect();
    let mut rows = Vec::new();
    for weight in weights.into_iter().take(ROWS) {
        let includes = |side: usize| match outcomes[side].holds() {
            Some(true) => Ok(Some(true)),
            _ => budget.attempt(allowance / 4, |budget| {
                let (ours, theirs) = (
                    inner_sphere(automata[side], weight.saturated(), budget)?,
                    inner_sphere(automata[1 - side], weight.saturated(), budget)?,
                );
                Ok(missing_word(&ours, &theirs, Order::SmallestSet, budget)?.is_none())
            }),
        };
        let counts = sides.each_ref().map(|side| {
            side.rows
                .iter()
                .find(|stripe| stripe.weight == *weight)
                .map_or(Count::Exact(Natural::ZERO), |stripe| stripe.count.clone())
        });
        rows.push(StripePair {
            weight: weight.clone(),
            counts,
            includes: [includes(0)?, includes(1)?],
        });
    }
    Ok(rows)
}

/// A trim automaton for the words of weight at most `k`.
fn inner_sphere(automaton: &Automaton, k: u64, budget: &Budget) -> Result<Automaton> {
    if automaton.semiring() == Semiring::Fuzzy || automaton.is_empty() {
        return Ok(automaton
            .restricted_pair(budget, |_, step| step.units <= k)?
            .0);
    }
    let to_go = automaton.cost_to_go(budget)?;
    let (masked, _) = Automaton::explore_pairs(
        automaton.reading,
        (State::START, 0),
        budget,
        |&(state, spent): &(State, u64), found| {
            budget.spend(automaton.from(state).len())?;
            let onward = automaton.from(state).iter().map(|step| {
                (
                    step.letter,
                    (step.target, Tropical::extend(spent, step.units)),
                    step.units,
                )
            });
            found
                .extend(onward.filter(|&(_, (state, spent), _)| {
                    Tropical::extend(spent, to_go[state].0) <= k
                }));
            Ok(automaton.accepts(state))
        },
    )?;
    Ok(masked.trimmed_pair(budget)?.0)
}
