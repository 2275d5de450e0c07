//! Tropical containment through A × B weighted B − A, by Bellman and Ford's method; polynomial.
//!
//! With no negative run, each run of A costs at most each run of B on the same word. A negative path or
//! cycle is a witness when A is unambiguous, and is worth a try otherwise.

use std::collections::VecDeque;

use super::Finding;
use super::methods::Claim;
use crate::engine::automaton::{Automaton, State, Transition, Word};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The longest witness that is written out.
pub const MAX_WITNESS_LETTERS: u128 = 2_000_000;

/// A proof here covers only the words that both sides have.
pub fn search(claim: &Claim<'_>, budget: &Budget) -> Result<Finding> {
    let (a, b) = (claim.a, claim.b);
    // A transition's units are the number of its difference.
    let mut differences: Vec<i128> = Vec::new();
    let (product, _) = Automaton::explore_pairs(
        a.reading,
        (State::START, State::START),
        budget,
        |&(p, q): &(State, State), found| {
            for theirs in cheapest_of_parallel(b.from(q)) {
                budget.spend(a.on(p, theirs.letter).len() + 1)?;
                for ours in cheapest_of_parallel(a.on(p, theirs.letter)) {
                    found.push((
                        ours.letter,
                        (ours.target, theirs.target),
                        differences.len() as u64,
                    ));
                    differences.push(i128::from(theirs.units) - i128::from(ours.units));
                }
            }
            Ok(a.accepts(p) && b.accepts(q))
        },
    )?;
    let (product, _) = product.trimmed_pair(budget)?;

    let mut best = vec![i128::MAX; product.len()];
    let mut came_by: Vec<Option<(State, Transition)>> = vec![None; product.len()];
    let (mut queue, mut queued, mut improvements) = (
        VecDeque::from_iter(product.states().take(1)),
        vec![false; product.len()],
        0usize,
    );
    best.iter_mut().take(1).for_each(|start| *start = 0);
    while let Some(state) = queue.pop_front() {
        queued[state] = false;
        budget.spend(2 * product.from(state).len() + 1)?;
        for &step in product.from(state) {
            let (offer, target) = (
                best[state] + differences[step.units as usize],
                step.target.index(),
            );
            if offer < best[target] {
                (best[target], came_by[target], improvements) =
                    (offer, Some((state, step)), improvements + 1);
                if !std::mem::replace(&mut queued[target], true) {
                    queue.push_back(step.target);
                }
                if improvements.is_multiple_of(product.len())
                    && let Some((entry, cycle)) = cycle_among(&came_by)
                {
                    let gain = cycle
                        .iter()
                        .map(|step| -differences[step.units as usize])
                        .sum::<i128>()
                        .unsigned_abs();
                    let widest = differences
                        .iter()
                        .map(|difference| difference.unsigned_abs())
                        .max()
                        .unwrap_or(0);
                    let before = product
                        .shortest_word(State::START, entry, budget)?
                        .unwrap_or_default();
                    let words = [
                        before,
                        cycle.iter().map(|step| step.letter).collect(),
                        product.ending(entry, false, budget)?,
                    ];
                    return pump(
                        claim,
                        &words,
                        (words[0].len() + words[2].len()) as u128 * widest / gain.max(1) + 1,
                        budget,
                    );
                }
            }
        }
    }
    let Some(end) = product
        .states()
        .find(|&state| product.accepts(state) && best[state] < 0)
    else {
        return Ok(Finding::Proved);
    };
    let back = std::iter::successors(came_by[end], |(state, _)| came_by[*state]);
    let mut word: Word = back
        .take(product.len())
        .map(|(_, step)| step.letter)
        .collect();
    word.reverse();
    Ok(Finding::Suspect(word))
}

fn cheapest_of_parallel(steps: &[Transition]) -> impl Iterator<Item = Transition> {
    steps
        .chunk_by(|x, y| (x.letter, x.target) == (y.letter, y.target))
        .map(|same| same[0])
}

/// A cycle among the links to each state's best predecessor, with the state it starts at. It is always negative.
fn cycle_among(came_by: &[Option<(State, Transition)>]) -> Option<(State, Vec<Transition>)> {
    let mut met_from = vec![usize::MAX; came_by.len()];
    for origin in 0..came_by.len() {
        let mut here = Some(origin);
        while let Some(state) = here.filter(|&state| met_from[state] == usize::MAX) {
            met_from[state] = origin;
            here = came_by[state].map(|link| link.0.index());
        }
        if let Some(entry) = here.filter(|&state| met_from[state] == origin) {
            let links = std::iter::successors(came_by[entry], |&(state, _)| {
                came_by[state].filter(|_| state.index() != entry)
            });
            let mut cycle: Vec<Transition> = links.map(|link| link.1).collect();
            cycle.reverse();
            return Some((State::from_index(entry), cycle));
        }
    }
    None
}

/// The word `u v^n w` with few turns that refutes the claim, by doubling and then bisecting; `enough` turns surely do if any can.
fn pump(
    claim: &Claim<'_>,
    [before, turn, after]: &[Word; 3],
    enough: u128,
    budget: &Budget,
) -> Result<Finding> {
    let most = enough.min(MAX_WITNESS_LETTERS / turn.len() as u128) as usize;
    let word = |turns: usize| [before.as_slice(), &turn.repeat(turns), after].concat();
    let refutes = |turns: usize| {
        claim
            .refutation(&word(turns), budget)
            .map(|weights| weights.is_some())
    };
    let (mut too_few, mut turns) = (0, 1);
    while !refutes(turns)? {
        if turns >= most {
            return Ok(Finding::Spent);
        }
        (too_few, turns) = (turns, (2 * turns).min(most));
    }
    // The exact crossing of a very long witness is not worth the time to find.
    while turns - too_few > 1 && turns < 50_000 {
        let middle = (too_few + turns) / 2;
        if refutes(middle)? {
            turns = middle
        } else {
            too_few = middle
        }
    }
    Ok(Finding::Suspect(word(turns)))
}
