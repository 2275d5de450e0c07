//! Weber and Seidl's criteria (1991) for an unbounded number of runs on one word; polynomial.

use hashbrown::HashSet;

use super::{Finding, Pattern, around, lasso};
use crate::engine::automaton::{Automaton, SearchTree, State, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

const TWO_LOOPS: &str = "Weber and Seidl: one word loops in two ways";
const LOOP_TO_LOOP: &str =
    "Weber and Seidl: one word loops at two states and leads from one to the other";

/// The shortcut: a transition on a cycle that counts twice, by its weight or by a parallel copy.
pub fn doubled_transition(automaton: &Automaton, budget: &Budget) -> Result<Option<Finding>> {
    let components = automaton.components(budget)?;
    for state in automaton.states() {
        budget.spend(automaton.from(state).len() + 1)?;
        for same in automaton
            .from(state)
            .chunk_by(|a, b| (a.letter, a.target) == (b.letter, b.target))
        {
            if (same.len() > 1 || same[0].units > 1) && components.together(state, same[0].target) {
                return Ok(Some((
                    TWO_LOOPS,
                    Some(Pattern::lasso(lasso(automaton, state, same[0], budget)?)),
                )));
            }
        }
    }
    Ok(None)
}

/// Both criteria, for an automaton with no doubled transition on a cycle.
pub fn weber_seidl(automaton: &Automaton, budget: &Budget) -> Result<Finding> {
    if let Some(words) = two_loops(automaton, budget)? {
        return Ok((TWO_LOOPS, Some(Pattern::lasso(words))));
    }
    Ok(match loop_to_loop(automaton, budget)? {
        Some(words) => (LOOP_TO_LOOP, Some(Pattern::lasso(words))),
        None => (
            "Weber and Seidl: neither of their two patterns occurs",
            None,
        ),
    })
}

/// Two runs that part and meet again within one component.
fn two_loops(automaton: &Automaton, budget: &Budget) -> Result<Option<[Word; 3]>> {
    let components = automaton.components(budget)?;
    // Pairs that an earlier search met cannot meet again, so all searches share one set.
    let mut seen = HashSet::new();
    for fork in automaton
        .states()
        .filter(|&state| components.on_cycle(state.get()))
    {
        let mut tree = SearchTree::new([fork; 2]);
        while let Some((index, &states)) = tree.advance() {
            for (letter, [p, q]) in together(automaton, states, budget)? {
                if !components.together(fork, p) || !components.together(fork, q) {
                    continue;
                }
                if p == q && index > 0 {
                    let back = automaton
                        .shortest_word(p, fork, budget)?
                        .unwrap_or_default();
                    return around(
                        automaton,
                        fork,
                        [tree.word(index), vec![letter], back].concat(),
                        fork,
                        budget,
                    )
                    .map(Some);
                }
                if p != q && seen.insert([p.min(q), p.max(q)]) {
                    tree.push(index, letter, [p, q]);
                }
            }
        }
    }
    Ok(None)
}

/// States p ≠ q and a word that loops at p, leads from p to q, and loops at q.
fn loop_to_loop(automaton: &Automaton, budget: &Budget) -> Result<Option<[Word; 3]>> {
    let (square, pairs) = Automaton::explore_pairs(
        automaton.reading,
        [State::START; 2],
        budget,
        |&states, found| {
            found.extend(
                together(automaton, states, budget)?
                    .into_iter()
                    .map(|(letter, next)| (letter, next, 1)),
            );
            Ok(false)
        },
    )?;
    // If one pair of a component of the square has such a word then all have, so one of each is tried.
    let (components, mut tried) = (square.components(budget)?, HashSet::new());
    for (pair, &[p, q]) in square.states().zip(&pairs) {
        if p == q || !components.on_cycle(pair) || !tried.insert(components.of[pair]) {
            continue;
        }
        let (mut tree, mut seen) = (SearchTree::new((pair, p)), HashSet::new());
        while let Some((index, &(outer, middle))) = tree.advance() {
            if (outer, middle) == (pair, q) {
                return around(automaton, p, tree.word(index), q, budget).map(Some);
            }
            for step in square
                .from(outer)
                .iter()
                .filter(|step| components.together(pair, step.target))
            {
                budget.spend(4 * automaton.on(middle, step.letter).len() + 1)?;
                for next in automaton
                    .on(middle, step.letter)
                    .iter()
                    .filter(|next| seen.insert((step.target, next.target)))
                {
                    tree.push(index, step.letter, (step.target, next.target));
                }
            }
        }
    }
    Ok(None)
}

/// Where two states can go on the same letter.
fn together(
    automaton: &Automaton,
    [p, q]: [State; 2],
    budget: &Budget,
) -> Result<Vec<(Letter, [State; 2])>> {
    let mut moves = Vec::new();
    for step in automaton.from(p) {
        let others = automaton.on(q, step.letter);
        budget.spend(4 * others.len() + 1)?;
        moves.extend(
            others
                .iter()
                .map(|other| (step.letter, [step.target, other.target])),
        );
    }
    Ok(moves)
}
