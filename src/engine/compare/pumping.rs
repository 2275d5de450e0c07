//! Looks for long witnesses of the form `u v^n w`, following each short cycle for as long as A loses ground on it.

use super::Finding;
use crate::engine::algebra::{Algebra, Paper};
use crate::engine::automaton::{Automaton, SearchTree, Vector, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

const LONGEST_CYCLE: usize = 6;
const MAX_ENDINGS: usize = 8;
/// Turns to let the start wear off before a trend is trusted.
const SETTLING_TURNS: usize = 16;

pub fn search<A: Paper>(
    a: &Automaton,
    b: &Automaton,
    steps: u64,
    budget: &Budget,
) -> Result<Finding> {
    if !b.has_cycle(budget)? {
        return Ok(Finding::Spent);
    }
    let mut tree = SearchTree::new([a.start::<A>(), b.start::<A>()]);
    loop {
        let Some((index, [ours, theirs])) =
            tree.advance().map(|(index, pair)| (index, pair.clone()))
        else {
            return Ok(Finding::Spent);
        };
        let word = tree.word(index);
        let earlier = tree
            .back_from(index)
            .map(|(_, pair)| pair)
            .chain([&tree[0]]);
        for (length, before) in earlier.enumerate().skip(1).take(LONGEST_CYCLE) {
            let turn = &word[word.len() - length..];
            let is_cycle = before[1].iter().any(|entry| {
                theirs
                    .binary_search_by_key(&entry.0, |other| other.0)
                    .is_ok()
            });
            let follow =
                |budget: &Budget| follow::<A>([a, b], [ours.clone(), theirs.clone()], turn, budget);
            if is_cycle && let Some(rest) = budget.attempt(steps / 8, follow)?.flatten() {
                return Ok(Finding::Suspect([word, rest].concat()));
            }
        }
        for (letter, next) in b.successors::<A>(&theirs, budget)? {
            tree.push(index, letter, [a.step::<A>(&ours, letter, budget)?, next]);
        }
    }
}

/// Repeats `turn`, looking at twice the distance each time; gives the rest of a refuting word.
fn follow<A: Paper>(
    [a, b]: [&Automaton; 2],
    mut pair: [Vector<A>; 2],
    turn: &[Letter],
    budget: &Budget,
) -> Result<Option<Word>> {
    let read = |[ours, theirs]: [Vector<A>; 2], word: &[Letter]| {
        Ok::<_, crate::support::error::Error>([
            a.read::<A>(ours, word, budget)?,
            b.read::<A>(theirs, word, budget)?,
        ])
    };
    let weigh = |pair: &[Vector<A>; 2], ending: &[Letter]| {
        read(pair.clone(), ending)
            .map(|[ours, theirs]| [a.value::<A>(&ours), b.value::<A>(&theirs)])
    };
    let (mut turns, mut stride) = (0, 2);
    loop {
        let earlier = pair.clone();
        for _ in 0..stride {
            pair = read(pair, turn)?;
        }
        let mut is_losing = turns < SETTLING_TURNS;
        for (state, _) in pair[1].iter().take(MAX_ENDINGS) {
            let ending = b.ending(*state, false, budget)?;
            let ([ours, theirs], [our_before, their_before]) =
                (weigh(&pair, &ending)?, weigh(&earlier, &ending)?);
            if !A::no_worse(&ours, &theirs) {
                let mut pair = earlier;
                while weigh(&pair, &ending).map(|[ours, theirs]| A::no_worse(&ours, &theirs))? {
                    (pair, turns) = (read(pair, turn)?, turns + 1);
                }
                return Ok(Some([turn.repeat(turns), ending].concat()));
            }
            is_losing |= !A::no_worse(
                &A::times(&ours, &their_before),
                &A::times(&our_before, &theirs),
            );
        }
        if !is_losing {
            return Ok(None);
        }
        turns += stride;
        stride = turns;
    }
}
