//! Inclusion of the words of B in those of A, weights aside; PSPACE-complete.
//!
//! It is an [antichain search](super::antichains) in which A's position is the set of states that a
//! word reaches. Whatever a larger set cannot match, a smaller one cannot either.

use std::mem::take;

use hashbrown::HashMap;

pub use super::antichains::Order;
use super::antichains::{self, Defence, Outline};
use super::{Claim, Finding, Method};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, State, Transition, UNREACHED, Word};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// Refutes a claim by a word that A lacks, or else establishes that there is none.
pub struct Inclusion(pub Order);

impl<A: Algebra> Method<A> for Inclusion {
    fn name(&self) -> &'static str {
        "inclusion of the words, by antichains"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        if claim.established.supports_included {
            return Ok(Finding::Spent);
        }
        let Self(order) = *self;
        Ok(match missing_word(claim.a, claim.b, order, budget)? {
            Some(word) => Finding::Suspect(word),
            None => claim.prove_supports_included(),
        })
    }
}

/// A word of `b` that `a` lacks.
pub fn missing_word(
    a: &Automaton,
    b: &Automaton,
    order: Order,
    budget: &Budget,
) -> Result<Option<Word>> {
    if b.is_empty() {
        return Ok(None);
    }
    if a.is_empty() {
        return b.shortest_ending(State::START, budget).map(Some);
    }

    let mut subsets = Subsets::new(a, b, budget)?;
    let start = subsets.number(vec![State::START]);
    antichains::search(b, subsets, start, order, budget)
}

/// The subset construction of A, built and remembered as far as it is asked for.
struct Subsets<'a> {
    a: &'a Automaton,
    b: &'a Automaton,
    our_letters_to_go: &'a [u32],
    their_letters_to_go: &'a [u32],
    /// The sets, each sorted.
    members: Interner<Vec<State>>,
    summaries: Vec<SetSummary>,
    steps: HashMap<(SetNumber, Letter), SetNumber>,
    /// Empty between two steps.
    collector: StateGatherer,
}

type SetNumber = u32;

struct SetSummary {
    outline: Outline,
    /// The length of a shortest word from the set to acceptance.
    letters_to_go: u32,
}

impl<'a> Subsets<'a> {
    fn new(a: &'a Automaton, b: &'a Automaton, budget: &Budget) -> Result<Self> {
        Ok(Self {
            a,
            b,
            their_letters_to_go: b.letters_to_go(budget)?,
            our_letters_to_go: a.letters_to_go(budget)?,
            members: Interner::default(),
            summaries: Vec::new(),
            steps: HashMap::new(),
            collector: StateGatherer::new(a.len()),
        })
    }

    fn number(&mut self, members: Vec<State>) -> SetNumber {
        let (number, is_new) = self.members.insert_full(members);
        if is_new {
            let members = self.members[number].iter().copied();
            let letters_to_go = members.clone().map(|state| self.our_letters_to_go[state]);
            self.summaries.push(SetSummary {
                outline: Outline::of(members),
                letters_to_go: letters_to_go.min().unwrap_or(UNREACHED),
            });
        }
        number as SetNumber
    }

    /// The states that a letter leads to from a set, sorted.
    fn targets(&mut self, set: SetNumber, letter: Letter, budget: &Budget) -> Result<Vec<State>> {
        let members = &self.members[set as usize];
        for &state in members {
            for step in self.a.on(state, letter) {
                self.collector.insert(step.target);
            }
        }

        let targets = self.collector.take_sorted();
        budget.spend(8 + 2 * (members.len() + targets.len()))?;
        Ok(targets)
    }
}

impl Defence for Subsets<'_> {
    type Position = SetNumber;

    fn read(&mut self, &set: &SetNumber, letter: Letter, budget: &Budget) -> Result<SetNumber> {
        if let Some(&known) = self.steps.get(&(set, letter)) {
            return Ok(known);
        }
        let targets = self.targets(set, letter, budget)?;
        let next = self.number(targets);
        self.steps.insert((set, letter), next);
        Ok(next)
    }

    #[inline]
    fn after(&self, &set: &SetNumber, _step: &Transition, _budget: &Budget) -> Result<SetNumber> {
        Ok(set)
    }

    /// If B can end sooner than any of A's states, its shortest ending is not theirs.
    #[inline]
    fn refuting_ending(
        &self,
        &set: &SetNumber,
        state: State,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        if self.their_letters_to_go[state] >= self.summaries[set as usize].letters_to_go {
            return Ok(None);
        }
        self.b.shortest_ending(state, budget).map(Some)
    }

    #[inline]
    fn is_as_hard(&self, &set: &SetNumber, &other: &SetNumber) -> bool {
        set == other || is_proper_subset(&self.members[set as usize], &self.members[other as usize])
    }

    #[inline]
    fn outline(&self, &set: &SetNumber) -> Outline {
        self.summaries[set as usize].outline
    }

    #[inline]
    fn effort(&self, _set: &SetNumber, rivals: usize) -> usize {
        2 + rivals / 2
    }
}

/// Gathers distinct states, in memory that serves one set after another.
struct StateGatherer {
    states: Vec<State>,
    /// A bit for each state, set if it is gathered.
    marks: Vec<u64>,
}

impl StateGatherer {
    fn new(state_count: usize) -> Self {
        Self {
            states: Vec::new(),
            marks: vec![0; state_count.div_ceil(64)],
        }
    }

    #[inline]
    fn insert(&mut self, state: State) {
        let marks = &mut self.marks[state.index() / 64];
        let bit = 1 << (state.index() % 64);
        if *marks & bit == 0 {
            *marks |= bit;
            self.states.push(state);
        }
    }

    fn take_sorted(&mut self) -> Vec<State> {
        let mut sorted = Vec::with_capacity(self.states.len());

        // Reading the marks in order beats sorting, unless nearly all of them are blank.
        if self.marks.len() <= 4 * self.states.len() {
            for (index, marks) in self.marks.iter_mut().enumerate() {
                let mut bits = take(marks);
                while bits != 0 {
                    let offset = bits.trailing_zeros() as usize;
                    sorted.push(State::from_index(64 * index + offset));
                    bits &= bits - 1;
                }
            }
        } else {
            for &state in &self.states {
                self.marks[state.index() / 64] = 0;
                sorted.push(state);
            }
            sorted.sort_unstable();
        }

        self.states.clear();
        sorted
    }
}

/// Both must be sorted.
fn is_proper_subset(few: &[State], many: &[State]) -> bool {
    let mut rest = many.iter();
    let is_among_the_rest = |state| rest.find(|&other| other >= state) == Some(state);
    few.len() < many.len() && few.iter().all(is_among_the_rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparse_and_dense_sets_come_out_sorted_and_leave_nothing_behind() {
        let mut collector = StateGatherer::new(1000);
        let sparse = vec![999, 3, 64, 3];
        let dense = vec![999, 64, 63, 3, 0, 500, 64];

        for mut numbers in [sparse.clone(), dense, sparse] {
            for &number in &numbers {
                collector.insert(State::new(number));
            }
            numbers.sort_unstable();
            numbers.dedup();
            let expected: Vec<State> = numbers.into_iter().map(State::new).collect();
            assert_eq!(collector.take_sorted(), expected);
        }
    }
}
