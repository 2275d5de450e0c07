//! Looks for long witnesses of the form `u v^n w`.
//!
//! Each short cycle of B is followed for as long as A loses ground on it. This proves nothing.

use super::vector_pairs::VectorPair;
use super::{Claim, Finding, Method};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Entry, SearchTree, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

const MAX_CYCLE_LETTERS: usize = 6;
const MAX_ENDINGS: usize = 8;
/// Turns to let the start wear off before a trend is trusted.
const SETTLING_TURNS: usize = 16;

/// Refutes a claim by going round a cycle many times.
pub struct Pumping;

impl<A: Algebra> Method<A> for Pumping {
    fn name(&self) -> &'static str {
        "pumping a cycle"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, steps: u64, budget: &Budget) -> Result<Finding> {
        if !claim.b.has_cycle(budget)? {
            return Ok(Finding::Spent);
        }

        let mut tree = SearchTree::new(claim.start());
        while let Some((index, pair)) = tree.advance() {
            let pair = pair.clone();
            let word = tree.word(index);

            for length in cycle_lengths::<A>(&tree, index) {
                let turn = &word[word.len() - length..];
                let rest = budget.attempt(steps / 8, |budget| {
                    let pump = Pump {
                        claim,
                        turn,
                        budget,
                    };
                    pump.follow(pair.clone())
                })?;
                if let Some(rest) = rest.flatten() {
                    return Ok(Finding::Suspect([word, rest].concat()));
                }
            }

            for (letter, theirs) in claim.b.successors::<A>(&pair.theirs, budget)? {
                let ours = claim.a.step::<A>(&pair.ours, letter, budget)?;
                tree.push(index, letter, VectorPair { ours, theirs });
            }
        }
        Ok(Finding::Spent)
    }
}

/// The numbers of letters ago at which B could be in a state that it can be in at `index`.
fn cycle_lengths<A: Algebra>(tree: &SearchTree<VectorPair<A::Value>>, index: usize) -> Vec<usize> {
    let here = &tree[index].theirs;
    let is_here = |(state, _): &Entry<A>| {
        let found = here.binary_search_by_key(state, |(other, _)| *other);
        found.is_ok()
    };

    let way_back = tree.back_from(index).map(|(_, pair)| pair);
    let earlier = way_back.chain([&tree[0]]).skip(1);
    (1..=MAX_CYCLE_LETTERS)
        .zip(earlier)
        .filter(|(_, pair)| pair.theirs.iter().any(is_here))
        .map(|(length, _)| length)
        .collect()
}

/// One cycle to go round.
struct Pump<'a, A> {
    claim: &'a Claim<'a, A>,
    turn: &'a [Letter],
    budget: &'a Budget,
}

/// The weights of one word in A and in B.
struct Score<A: Algebra> {
    ours: A::Value,
    theirs: A::Value,
}

impl<A: Algebra> Pump<'_, A> {
    /// Repeats the turn, looking twice as far each time; gives the rest of a refuting word.
    fn follow(&self, mut pair: VectorPair<A::Value>) -> Result<Option<Word>> {
        let mut turns = 0;
        loop {
            let earlier = pair.clone();
            let stride = turns.max(2);
            for _ in 0..stride {
                pair = self.read(pair, self.turn)?;
            }

            let mut is_promising = turns < SETTLING_TURNS;
            for (state, _) in pair.theirs.iter().take(MAX_ENDINGS) {
                let ending = self.claim.b.shortest_ending(*state, self.budget)?;
                let score = self.score(&pair, &ending)?;
                let earlier_score = self.score(&earlier, &ending)?;
                if score.refutes() {
                    turns += self.turns_until_refuted(earlier, &ending)?;
                    return Ok(Some([self.turn.repeat(turns), ending].concat()));
                }
                is_promising |= score.has_slipped_since(&earlier_score);
            }

            if !is_promising {
                return Ok(None);
            }
            turns += stride;
        }
    }

    /// The fewest turns after which the ending refutes the claim. Some number of them must.
    fn turns_until_refuted(
        &self,
        mut pair: VectorPair<A::Value>,
        ending: &[Letter],
    ) -> Result<usize> {
        let mut turns = 0;
        while !self.score(&pair, ending)?.refutes() {
            pair = self.read(pair, self.turn)?;
            turns += 1;
        }
        Ok(turns)
    }

    fn read(&self, pair: VectorPair<A::Value>, word: &[Letter]) -> Result<VectorPair<A::Value>> {
        Ok(VectorPair {
            ours: self.claim.a.read::<A>(pair.ours, word, self.budget)?,
            theirs: self.claim.b.read::<A>(pair.theirs, word, self.budget)?,
        })
    }

    fn score(&self, pair: &VectorPair<A::Value>, ending: &[Letter]) -> Result<Score<A>> {
        let last = self.read(pair.clone(), ending)?;
        Ok(Score {
            ours: self.claim.a.value::<A>(&last.ours),
            theirs: self.claim.b.value::<A>(&last.theirs),
        })
    }
}

impl<A: Algebra> Score<A> {
    fn refutes(&self) -> bool {
        !A::no_worse(&self.ours, &self.theirs)
    }

    /// Whether the ratio of ours to theirs has fallen, by cross-multiplying.
    fn has_slipped_since(&self, earlier: &Self) -> bool {
        let present = A::times(&self.ours, &earlier.theirs);
        let past = A::times(&earlier.ours, &self.theirs);
        !A::no_worse(&present, &past)
    }
}
