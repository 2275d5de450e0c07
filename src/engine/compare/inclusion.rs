//! Inclusion of the words of B in those of A, weights aside, by antichains (De Wulf, Doyen, Henzinger
//! and Raskin, 2006). Exponential at worst, as the problem is PSPACE-complete.
//!
//! The search pairs a state of B with the set of A's states that the same word reaches, and keeps for
//! each state of B only the least sets: whatever a larger set cannot match, a smaller one cannot either.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use crate::engine::automaton::{Automaton, SearchTree, State, UNREACHED, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// Each order finds witnesses that the other takes far longer to reach.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    ShortestWord,
    SmallestSet,
}

/// A word of `b` that `a` lacks.
pub fn missing_word(
    a: &Automaton,
    b: &Automaton,
    order: Order,
    budget: &Budget,
) -> Result<Option<Word>> {
    if a.is_empty() || b.is_empty() {
        return b
            .states()
            .next()
            .map(|start| b.ending(start, false, budget))
            .transpose();
    }
    let b_to_go = b.letters_to_go(budget)?;
    let mut sets = Sets {
        automaton: a,
        to_go: a.letters_to_go(budget)?,
        members: Interner::default(),
        summaries: Vec::new(),
        steps: HashMap::new(),
        marks: vec![false; a.len()],
    };
    let start = sets.number(vec![State::START]);
    if b_to_go[0] < sets.summaries[start as usize].fewest_letters {
        return b.ending(State::START, false, budget).map(Some);
    }
    let (mut tree, mut queue) = (
        SearchTree::new((State::START, start)),
        BinaryHeap::from([Reverse((0, 0))]),
    );
    // For each state of B, its least sets with their signatures and places in the tree.
    let mut antichains: Vec<Vec<(u64, u32, usize)>> = vec![Vec::new(); b.len()];
    let mut superseded = vec![false];
    while let Some(Reverse((_, index))) = queue.pop() {
        let (state, set) = tree[index];
        if superseded[index] {
            continue;
        }
        for same in b.from(state).chunk_by(|x, y| x.letter == y.letter) {
            let (letter, next) = (same[0].letter, sets.step(set, same[0].letter, budget)?);
            let Summary {
                signature,
                fewest_letters,
            } = sets.summaries[next as usize];
            for target in same.iter().map(|step| step.target) {
                // B can end sooner than any of A's states, so its shortest ending is not theirs.
                if b_to_go[target] < fewest_letters {
                    return Ok(Some(
                        [
                            tree.word(index),
                            vec![letter],
                            b.ending(target, false, budget)?,
                        ]
                        .concat(),
                    ));
                }
                let antichain = &mut antichains[target];
                budget.spend(2 + antichain.len() / 2)?;
                if antichain.iter().any(|&(known, other, _)| {
                    known & !signature == 0 && sets.is_subset(other, next)
                }) {
                    continue;
                }
                antichain.retain(|&(known, other, place)| {
                    let is_larger = signature & !known == 0 && sets.is_subset(next, other);
                    // Breadth-first, the larger set is still expanded: it came by a shorter word.
                    superseded[place] = is_larger && order == Order::SmallestSet;
                    !is_larger
                });
                let place = tree.push(index, letter, (target, next));
                antichain.push((signature, next, place));
                superseded.push(false);
                queue.push(Reverse((
                    if order == Order::SmallestSet {
                        sets.members[next as usize].len()
                    } else {
                        0
                    },
                    place,
                )));
            }
        }
    }
    Ok(None)
}

/// The subset construction of A, built and remembered as far as it is asked for.
struct Sets<'a> {
    automaton: &'a Automaton,
    to_go: &'a [u32],
    members: Interner<Vec<State>>,
    summaries: Vec<Summary>,
    steps: HashMap<(u32, Letter), u32>,
    marks: Vec<bool>,
}

#[derive(Debug, Clone, Copy)]
struct Summary {
    /// A bit for each member, modulo 64, which rules out most subset tests at once.
    signature: u64,
    fewest_letters: u32,
}

impl Sets<'_> {
    fn number(&mut self, members: Vec<State>) -> u32 {
        let (number, is_new) = self.members.insert_full(members);
        if is_new {
            let members = self.members[number].iter();
            let signature = members
                .clone()
                .fold(0, |bits, state| bits | 1 << (state.get() % 64));
            let fewest_letters = members
                .map(|&state| self.to_go[state])
                .min()
                .unwrap_or(UNREACHED);
            self.summaries.push(Summary {
                signature,
                fewest_letters,
            });
        }
        number as u32
    }

    fn step(&mut self, set: u32, letter: Letter, budget: &Budget) -> Result<u32> {
        if let Some(&known) = self.steps.get(&(set, letter)) {
            return Ok(known);
        }
        let (members, mut next) = (&self.members[set as usize], Vec::new());
        for step in members
            .iter()
            .flat_map(|&state| self.automaton.on(state, letter))
        {
            if !std::mem::replace(&mut self.marks[step.target], true) {
                next.push(step.target);
            }
        }
        next.iter().for_each(|&state| self.marks[state] = false);
        budget.spend(8 + 2 * (members.len() + next.len()))?;
        next.sort_unstable();
        let number = self.number(next);
        self.steps.insert((set, letter), number);
        Ok(number)
    }

    fn is_subset(&self, small: u32, large: u32) -> bool {
        let (few, mut many) = (
            &self.members[small as usize],
            self.members[large as usize].iter(),
        );
        small == large
            || (few.len() < many.len()
                && few
                    .iter()
                    .all(|state| many.find(|other| *other >= state) == Some(state)))
    }
}
