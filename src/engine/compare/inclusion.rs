//! Inclusion of the words of B in those of A, weights aside; PSPACE-complete.
//!
//! It is an [antichain search](super::antichains) in which A's position is the set of states that a
//! word reaches. Whatever a larger set cannot match, a smaller one cannot either.

use std::mem::replace;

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
    summaries: Vec<Summary>,
    steps: HashMap<(SetNumber, Letter), SetNumber>,
    /// For each state of A, whether the set being built has it. All false between two steps.
    is_marked: Vec<bool>,
}

type SetNumber = u32;

struct Summary {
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
            is_marked: vec![false; a.len()],
        })
    }

    fn number(&mut self, members: Vec<State>) -> SetNumber {
        let (number, is_new) = self.members.insert_full(members);
        if is_new {
            let members = self.members[number].iter().copied();
            let letters_to_go = members.clone().map(|state| self.our_letters_to_go[state]);
            self.summaries.push(Summary {
                outline: Outline::of(members),
                letters_to_go: letters_to_go.min().unwrap_or(UNREACHED),
            });
        }
        number as SetNumber
    }

    /// The states that a letter leads to from a set, sorted.
    fn targets(&mut self, set: SetNumber, letter: Letter, budget: &Budget) -> Result<Vec<State>> {
        let members = &self.members[set as usize];
        let mut targets = Vec::new();
        for &state in members {
            for step in self.a.on(state, letter) {
                if !replace(&mut self.is_marked[step.target], true) {
                    targets.push(step.target);
                }
            }
        }
        for &state in &targets {
            self.is_marked[state] = false;
        }

        budget.spend(8 + 2 * (members.len() + targets.len()))?;
        targets.sort_unstable();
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

/// Both must be sorted.
fn is_proper_subset(few: &[State], many: &[State]) -> bool {
    let mut rest = many.iter();
    let is_among_the_rest = |state| rest.find(|&other| other >= state) == Some(state);
    few.len() < many.len() && few.iter().all(is_among_the_rest)
}
