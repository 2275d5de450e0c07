//! Breadth-first search over the words of B, with a vector for each side.
//!
//! The vectors are exact, or rounded against the claim so that the pairs run out sooner. Either
//! way, a search that has run out of pairs has found that no word refutes the claim.

use hashbrown::HashMap;

use super::{Claim, Finding, Method};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Entry, SearchTree, State, Vector, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// How many earlier pairs with the same states of B a new one is held against.
const MAX_RIVALS: usize = 64;

/// The exact search. It finds a shortest witness, and ends if B has finitely many words.
pub struct ShortWords;

/// The vectors of one word in A and in B.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct VectorPair<Value> {
    pub ours: Vec<(State, Value)>,
    pub theirs: Vec<(State, Value)>,
}

/// An automaton as the search reads words in it. Its weights may be kept apart from it.
pub trait WordReader<A: Algebra> {
    /// Like [`Automaton::value`].
    fn value(&self, vector: &[Entry<A>]) -> A::Value;

    /// Like [`Automaton::step`].
    fn step(&self, vector: &[Entry<A>], letter: Letter, budget: &Budget) -> Result<Vector<A>>;

    /// Like [`Automaton::successors`].
    fn successors(&self, vector: &[Entry<A>], budget: &Budget) -> Result<Vec<(Letter, Vector<A>)>>;
}

/// Changes a pair after each letter, never in favour of A.
pub type Rounding<'a, Value> = &'a dyn Fn(&mut VectorPair<Value>) -> Result<()>;

/// A word that refutes the claim once it is rounded; `None` if there is no such word.
pub fn search<A: Algebra>(
    a: &dyn WordReader<A>,
    b: &dyn WordReader<A>,
    start: VectorPair<A::Value>,
    round: Rounding<'_, A::Value>,
    budget: &Budget,
) -> Result<Option<Word>> {
    VectorSearch::new(a, b, start).run(round, &mut 0, budget)
}

/// Whether `strong` is no worse than `weak` at every state.
#[inline]
pub fn covers<A: Algebra>(strong: &[Entry<A>], weak: &[Entry<A>]) -> bool {
    let mut rest = strong.iter();
    weak.iter().all(|(state, value)| {
        let entry = rest.find(|(other, _)| other >= state);
        entry.is_some_and(|(other, stronger)| other == state && A::no_worse(stronger, value))
    })
}

impl<A: Algebra> Method<A> for ShortWords {
    fn name(&self) -> &'static str {
        "search through the words"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let Claim { a, b, .. } = *claim;
        let mut search = VectorSearch::<A>::new(a, b, claim.start());
        let no_witness_below = &mut claim.established.no_witness_below;
        if let Some(word) = search.run(&|_| Ok(()), no_witness_below, budget)? {
            return Ok(Finding::Suspect(word));
        }

        // Pairs also run out where sums stop at a mark of overflow, and that proves nothing.
        for pair in &search.pairs {
            if b.reading.weight::<A>(&b.value::<A>(&pair.theirs)).is_err() {
                return Ok(Finding::Spent);
            }
        }
        Ok(Finding::Proved)
    }
}

impl<A: Algebra> Claim<'_, A> {
    /// The vectors of the empty word.
    pub fn start(&self) -> VectorPair<A::Value> {
        VectorPair {
            ours: self.a.start::<A>(),
            theirs: self.b.start::<A>(),
        }
    }
}

impl<A: Algebra> WordReader<A> for Automaton {
    fn value(&self, vector: &[Entry<A>]) -> A::Value {
        self.value::<A>(vector)
    }

    fn step(&self, vector: &[Entry<A>], letter: Letter, budget: &Budget) -> Result<Vector<A>> {
        self.step::<A>(vector, letter, budget)
    }

    fn successors(&self, vector: &[Entry<A>], budget: &Budget) -> Result<Vec<(Letter, Vector<A>)>> {
        self.successors::<A>(vector, budget)
    }
}

struct VectorSearch<'a, A: Algebra> {
    a: &'a dyn WordReader<A>,
    b: &'a dyn WordReader<A>,
    /// The pairs that are kept, numbered by their places in the tree.
    pairs: Interner<VectorPair<A::Value>>,
    /// The length of each one's word.
    tree: SearchTree<usize>,
    /// The numbers of the pairs that have the same states of B.
    rivals: HashMap<Vec<State>, Vec<usize>>,
}

impl<'a, A: Algebra> VectorSearch<'a, A> {
    fn new(
        a: &'a dyn WordReader<A>,
        b: &'a dyn WordReader<A>,
        start: VectorPair<A::Value>,
    ) -> Self {
        Self {
            a,
            b,
            pairs: Interner::from_iter([start]),
            tree: SearchTree::new(0),
            rivals: HashMap::new(),
        }
    }

    /// Raises `no_witness_below` as it goes, so that a search that is cut short has told how far
    /// it came.
    fn run(
        &mut self,
        round: Rounding<'_, A::Value>,
        no_witness_below: &mut usize,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        if self.is_refuting(&self.pairs[0]) {
            return Ok(Some(Word::new()));
        }

        while let Some((index, &length)) = self.tree.advance() {
            *no_witness_below = (*no_witness_below).max(length + 1);
            for (letter, theirs) in self.b.successors(&self.pairs[index].theirs, budget)? {
                let ours = self.a.step(&self.pairs[index].ours, letter, budget)?;
                let mut pair = VectorPair { ours, theirs };
                round(&mut pair)?;

                if self.is_refuting(&pair) {
                    return Ok(Some([self.tree.word(index), vec![letter]].concat()));
                }
                if self.keep(pair, budget)? {
                    self.tree.push(index, letter, length + 1);
                }
            }
        }
        Ok(None)
    }

    fn is_refuting(&self, pair: &VectorPair<A::Value>) -> bool {
        !A::no_worse(&self.a.value(&pair.ours), &self.b.value(&pair.theirs))
    }

    /// Numbers the pair and says so, unless it is known or a recent one is as hard for A.
    fn keep(&mut self, pair: VectorPair<A::Value>, budget: &Budget) -> Result<bool> {
        let their_states = pair.theirs.iter().map(|(state, _)| *state).collect();
        let rivals = self.rivals.entry(their_states).or_default();
        let recent = &rivals[rivals.len().saturating_sub(MAX_RIVALS)..];
        budget.spend(16 + 2 * recent.len())?;

        let is_as_hard = |&number: &usize| {
            let rival = &self.pairs[number];
            covers::<A>(&pair.ours, &rival.ours) && covers::<A>(&rival.theirs, &pair.theirs)
        };
        if recent.iter().any(is_as_hard) {
            return Ok(false);
        }

        let (number, is_new) = self.pairs.insert_full(pair);
        if is_new {
            rivals.push(number);
        }
        Ok(is_new)
    }
}
