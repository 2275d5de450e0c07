//! Weber and Seidl's criteria (1991) for an unbounded number of runs on one word; polynomial.

use hashbrown::HashSet;

use crate::engine::automaton::{Automaton, SearchTree, State, Transition, Word};
use crate::engine::reason::{BoundProof, Lasso};
use crate::support::budget::Budget;
use crate::support::error::Result;

const TWO_LOOPS: &str = "Weber and Seidl: one word loops in two ways";
const LOOP_TO_LOOP: &str =
    "Weber and Seidl: one word loops at two states and leads from one to the other";
const NEITHER: &str = "Weber and Seidl: neither of their two patterns occurs";

/// The shortcut: a transition on a cycle that counts twice, by its weight or by a parallel copy.
pub fn doubled_transition(automaton: &Automaton, budget: &Budget) -> Result<Option<BoundProof>> {
    let components = automaton.components(budget)?;
    for state in automaton.states() {
        budget.spend(automaton.from(state).len() + 1)?;
        for parallel in automaton.parallel_groups(state) {
            let step = parallel[0];
            let counts_twice = parallel.len() > 1 || step.units > 1;
            if counts_twice && components.together(state, step.target) {
                let lasso = Lasso::through(automaton, state, step, budget)?;
                return Ok(Some(BoundProof::unbounded(TWO_LOOPS, lasso)));
            }
        }
    }
    Ok(None)
}

/// Both criteria, for an automaton with no doubled transition on a cycle.
pub fn weber_seidl(automaton: &Automaton, budget: &Budget) -> Result<BoundProof> {
    if let Some(lasso) = two_loops(automaton, budget)? {
        return Ok(BoundProof::unbounded(TWO_LOOPS, lasso));
    }
    if let Some(lasso) = loop_to_loop(automaton, budget)? {
        return Ok(BoundProof::unbounded(LOOP_TO_LOOP, lasso));
    }
    Ok(BoundProof::bounded(NEITHER))
}

/// Two runs that part and meet again within one component.
fn two_loops(automaton: &Automaton, budget: &Budget) -> Result<Option<Lasso>> {
    let components = automaton.components(budget)?;
    // Pairs that an earlier search met cannot meet again, so all searches share one set.
    let mut seen = HashSet::new();

    for fork in automaton
        .states()
        .filter(|&state| components.on_cycle(state))
    {
        let mut tree = SearchTree::new([fork; 2]);
        while let Some((index, &states)) = tree.advance() {
            let have_parted = index > 0;
            for step in steps_together(automaton, states, budget)? {
                let [p, q] = step.target;
                if !components.together(fork, p) || !components.together(fork, q) {
                    continue;
                }
                if p == q && have_parted {
                    let mut turn = tree.word(index);
                    turn.push(step.letter);
                    turn.extend(
                        automaton
                            .shortest_word(p, fork, budget)?
                            .unwrap_or_default(),
                    );
                    return Lasso::around(automaton, fork, turn, fork, budget).map(Some);
                }
                if p != q && seen.insert([p.min(q), p.max(q)]) {
                    tree.push(index, step.letter, [p, q]);
                }
            }
        }
    }
    Ok(None)
}

/// States p ≠ q and a word that loops at p, leads from p to q, and loops at q.
fn loop_to_loop(automaton: &Automaton, budget: &Budget) -> Result<Option<Lasso>> {
    let start = [State::START; 2];
    let square = Automaton::explore(automaton.reading, start, budget, |&states, found| {
        found.extend(steps_together(automaton, states, budget)?);
        Ok(false)
    })?;
    let components = square.automaton.components(budget)?;

    // If one pair of a component of the square has such a word then all have, so one is tried.
    let mut tried = HashSet::new();
    for (pair, &[p, q]) in square.automaton.states().zip(&square.origins) {
        if p != q
            && components.on_cycle(pair)
            && tried.insert(components.of[pair])
            && let Some(turn) =
                loop_that_crosses(automaton, &square.automaton, pair, [p, q], budget)?
        {
            return Lasso::around(automaton, p, turn, q, budget).map(Some);
        }
    }
    Ok(None)
}

/// A word that loops at `pair` in the square, and in the automaton leads from p to q.
fn loop_that_crosses(
    automaton: &Automaton,
    square: &Automaton,
    pair: State,
    [p, q]: [State; 2],
    budget: &Budget,
) -> Result<Option<Word>> {
    let components = square.components(budget)?;
    let mut tree = SearchTree::new((pair, p));
    let mut seen = HashSet::new();

    while let Some((index, &(looping, crossing))) = tree.advance() {
        if looping == pair && crossing == q {
            return Ok(Some(tree.word(index)));
        }
        for step in square.from(looping) {
            if !components.together(pair, step.target) {
                continue;
            }
            let onward = automaton.on(crossing, step.letter);
            budget.spend(4 * onward.len() + 1)?;
            for next in onward {
                if seen.insert((step.target, next.target)) {
                    tree.push(index, step.letter, (step.target, next.target));
                }
            }
        }
    }
    Ok(None)
}

/// Where two states can go on the same letter.
fn steps_together(
    automaton: &Automaton,
    [p, q]: [State; 2],
    budget: &Budget,
) -> Result<Vec<Transition<[State; 2]>>> {
    let mut steps = Vec::new();
    for step in automaton.from(p) {
        let others = automaton.on(q, step.letter);
        budget.spend(4 * others.len() + 1)?;
        steps.extend(
            others
                .iter()
                .map(|other| step.to([step.target, other.target])),
        );
    }
    Ok(steps)
}
