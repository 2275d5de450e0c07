//! Weighted automata, and what can be read off them without regard to any graph.
//!
//! Transitions carry plain units, whatever the semiring; algorithms lift them with [`Algebra::edge`].
//! Analyses are computed on first use and kept, so a cached product keeps them too.

mod ceilings;
mod components;
mod distance;
mod eliminate;
mod quotient;
mod regex;
mod search_tree;
mod vector;

use std::hash::Hash;
use std::ops::Range;
use std::sync::OnceLock;

pub use ceilings::Ceilings;
pub use components::Components;
pub use distance::{Incoming, UNREACHED};
pub use regex::{Regex, Shape};
pub use search_tree::SearchTree;
pub use vector::{Entry, Vector};

#[cfg(doc)]
use crate::engine::algebra::{Algebra, Paper};
use crate::engine::algebra::{Natural, Reading, Semiring};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::id::define_id;
use crate::support::interner::Interner;

define_id! {
    /// A state of an [`Automaton`].
    pub struct State;
}

impl State {
    /// Where every run begins.
    pub const START: Self = Self::new(0);
}

pub type Word = Vec<Letter>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition {
    pub letter: Letter,
    pub target: State,
    pub units: u64,
}

/// State 0 is the start; the automaton of the empty language has no states.
/// Unless a function says otherwise it is *trim*: each state lies on an accepting run.
#[derive(Debug)]
pub struct Automaton {
    pub reading: Reading,
    starts: Vec<u32>,
    /// Sorted within each state. Parallel transitions stay apart.
    transitions: Vec<Transition>,
    accepting: Vec<bool>,
    analyses: Analyses,
}

#[derive(Debug, Default)]
struct Analyses {
    incoming: OnceLock<Incoming>,
    components: OnceLock<Components>,
    letters_to_go: OnceLock<Vec<u32>>,
    cost_to_go: OnceLock<Vec<(u64, u32)>>,
    cost_so_far: OnceLock<Vec<u64>>,
    ceilings: OnceLock<Ceilings>,
    total: OnceLock<Natural>,
    clearances: OnceLock<Vec<u64>>,
}

fn remembered<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl Automaton {
    pub fn empty(reading: Reading) -> Self {
        Self {
            reading,
            starts: vec![0],
            transitions: Vec::new(),
            accepting: Vec::new(),
            analyses: Analyses::default(),
        }
    }

    /// Adds the next state. For building only: analyses made before would be stale.
    pub fn push_state(
        &mut self,
        accepting: bool,
        transitions: impl IntoIterator<Item = Transition>,
    ) -> Result<()> {
        let first = self.transitions.len();
        self.transitions.extend(transitions);
        self.transitions[first..].sort_unstable();
        let too_many = |_| {
            ErrorKind::Limit.error("the automaton passes the limit of 4,294,967,295 transitions")
        };
        self.starts
            .push(u32::try_from(self.transitions.len()).map_err(too_many)?);
        self.accepting.push(accepting);
        Ok(())
    }

    /// Builds what `start` reaches, untrimmed. `expand` lists a state's transitions and says whether it accepts.
    pub fn explore<K: Hash + Eq + Clone>(
        reading: Reading,
        start: K,
        budget: &Budget,
        mut expand: impl FnMut(&K, &mut Vec<(Letter, K, u64)>) -> Result<bool>,
    ) -> Result<(Self, Vec<K>)> {
        let (mut automaton, mut keys, mut found) = (
            Self::empty(reading),
            Interner::from_iter([start]),
            Vec::new(),
        );
        while let Some(key) = keys.get_index(automaton.len()) {
            let accepting = expand(key, &mut found)?;
            budget.spend(4 + 2 * found.len())?;
            let numbered = found.drain(..).map(|(letter, key, units)| Transition {
                letter,
                target: State::from_index(keys.insert_full(key).0),
                units,
            });
            automaton.push_state(accepting, numbered)?;
        }
        Ok((automaton, keys.into_iter().collect()))
    }

    pub fn semiring(&self) -> Semiring {
        self.reading.semiring
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn is_empty(&self) -> bool {
        self.accepting.is_empty()
    }

    /// Whether vectors may grow so long that pruning them is worth some passes.
    pub fn is_large(&self) -> bool {
        self.len() > if cfg!(test) { 3 } else { 10_000 }
    }

    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = State> + ExactSizeIterator + Clone + use<> {
        State::all(self.len())
    }

    #[inline]
    pub fn accepts(&self, state: State) -> bool {
        self.accepting[state]
    }

    /// Where the transitions of `state` lie in [`Self::transitions`].
    #[inline]
    pub fn positions(&self, state: State) -> Range<usize> {
        self.starts[state] as usize..self.starts[state.index() + 1] as usize
    }

    #[inline]
    pub fn from(&self, state: State) -> &[Transition] {
        &self.transitions[self.positions(state)]
    }

    #[inline]
    pub fn on(&self, state: State, letter: Letter) -> &[Transition] {
        let all = self.from(state);
        let rest = &all[all.partition_point(|transition| transition.letter < letter)..];
        &rest[..rest
            .iter()
            .take_while(|transition| transition.letter == letter)
            .count()]
    }

    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// Every transition with the state that it leaves.
    pub fn arcs(&self) -> impl Iterator<Item = (State, Transition)> + '_ {
        self.states().flat_map(|state| {
            self.from(state)
                .iter()
                .map(move |&transition| (state, transition))
        })
    }

    /// About how many bytes it holds once its analyses are made.
    pub fn size(&self) -> usize {
        32 * self.transitions.len() + 64 * self.len()
    }

    /// The same states with each transition rewritten or dropped; it may need trimming.
    pub fn rewritten(
        &self,
        reading: Reading,
        budget: &Budget,
        mut rewrite: impl FnMut(State, Transition) -> Option<Transition>,
    ) -> Result<Self> {
        let mut result = Self::empty(reading);
        for state in self.states() {
            budget.spend(self.from(state).len() + 1)?;
            result.push_state(
                self.accepts(state),
                self.from(state)
                    .iter()
                    .filter_map(|&transition| rewrite(state, transition)),
            )?;
        }
        Ok(result)
    }

    /// The part that lies on accepting runs, and the old number of each of its states.
    pub fn trimmed(&self, budget: &Budget) -> Result<(Self, Vec<State>)> {
        let to_go = self.letters_to_go(budget)?;
        let useful = |state: State| {
            to_go
                .get(state.index())
                .is_some_and(|&letters| letters != UNREACHED)
        };
        if !useful(State::START) {
            return Ok((Self::empty(self.reading), Vec::new()));
        }
        Self::explore(self.reading, State::START, budget, |&state, found| {
            let onward = self
                .from(state)
                .iter()
                .filter(|transition| useful(transition.target));
            found.extend(
                onward.map(|transition| (transition.letter, transition.target, transition.units)),
            );
            Ok(self.accepts(state))
        })
    }

    /// The part that is left, trimmed, when only the transitions that `keep` allows remain.
    pub fn restricted(
        &self,
        budget: &Budget,
        keep: impl Fn(State, Transition) -> bool,
    ) -> Result<(Self, Vec<State>)> {
        self.rewritten(self.reading, budget, |state, transition| {
            keep(state, transition).then_some(transition)
        })?
        .trimmed(budget)
    }
}
