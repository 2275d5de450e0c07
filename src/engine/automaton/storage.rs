//! The states and transitions of an automaton.

use std::ops::Range;

use super::analyses::Analyses;
use crate::engine::algebra::{Algebra, Reading};
use crate::engine::query::Letter;
use crate::support::error::{ErrorKind, Result};
use crate::support::id::define_id;

define_id! {
    /// A state of an [`Automaton`].
    pub struct State;
}

impl State {
    /// Where every run begins.
    pub const START: Self = Self::new(0);
}

/// The letters along a run.
pub type Word = Vec<Letter>;

/// A step to a state, or while an automaton is being built to whatever stands for one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Transition<Target = State> {
    pub letter: Letter,
    pub target: Target,
    pub units: u64,
}

impl<Target> Transition<Target> {
    /// The same letter and weight, leading elsewhere.
    #[inline]
    pub fn to<Other>(&self, target: Other) -> Transition<Other> {
        Transition {
            letter: self.letter,
            target,
            units: self.units,
        }
    }
}

/// A weighted automaton. That of the empty language has no states.
///
/// Unless a function says otherwise it is *trim*: each state lies on an accepting run.
#[derive(Debug)]
pub struct Automaton {
    pub reading: Reading,
    /// Where the transitions of each state begin, and where the last end.
    offsets: Vec<u32>,
    /// Sorted within each state. Parallel transitions stay apart.
    transitions: Vec<Transition>,
    accepting: Vec<bool>,
    pub(super) analyses: Analyses,
}

impl Automaton {
    /// The automaton of no words, to which states may be pushed.
    pub fn empty(reading: Reading) -> Self {
        Self {
            reading,
            offsets: vec![0],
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
        self.close_state(accepting, first)
    }

    /// The number of states.
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    /// For a trim automaton, whether it has no words.
    pub fn is_empty(&self) -> bool {
        self.accepting.is_empty()
    }

    /// Whether vectors may grow so long that pruning them is worth some passes.
    pub fn is_large(&self) -> bool {
        // Small in tests, so that they reach the pruning.
        const LARGE: usize = if cfg!(test) { 3 } else { 10_000 };
        self.len() > LARGE
    }

    /// About how many bytes it holds once its analyses are made.
    pub fn size(&self) -> usize {
        32 * self.transitions.len() + 64 * self.len()
    }

    /// The start state, unless there are no states.
    pub fn start_state(&self) -> Option<State> {
        self.states().next()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + Clone + use<> {
        State::all(self.len())
    }

    pub fn accepting_states(&self) -> impl Iterator<Item = State> {
        self.states().filter(|&state| self.accepts(state))
    }

    #[inline]
    pub fn accepts(&self, state: State) -> bool {
        self.accepting[state]
    }

    /// The transitions that leave a state, by letter, target and units.
    #[inline]
    pub fn from(&self, state: State) -> &[Transition] {
        &self.transitions[self.positions(state)]
    }

    /// The transitions that leave a state, a slice for each letter.
    #[inline]
    pub fn by_letter(&self, state: State) -> impl Iterator<Item = &[Transition]> {
        self.from(state).chunk_by(|a, b| a.letter == b.letter)
    }

    /// The transitions that leave a state, a slice for each letter and target.
    #[inline]
    pub fn parallel_groups(&self, state: State) -> impl Iterator<Item = &[Transition]> {
        self.from(state)
            .chunk_by(|a, b| a.letter == b.letter && a.target == b.target)
    }

    /// The transitions that leave a state on one letter.
    #[inline]
    pub fn on(&self, state: State, letter: Letter) -> &[Transition] {
        let all = self.from(state);
        let rest = &all[all.partition_point(|step| step.letter < letter)..];
        let count = rest.iter().take_while(|step| step.letter == letter).count();
        &rest[..count]
    }

    /// All transitions, by the state that they leave.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// Where the transitions of a state lie in [`Self::transitions`].
    #[inline]
    pub fn positions(&self, state: State) -> Range<usize> {
        self.offsets[state.index()] as usize..self.offsets[state.index() + 1] as usize
    }

    /// Every transition with the state that it leaves.
    pub fn arcs(&self) -> impl Iterator<Item = (State, Transition)> {
        self.states()
            .flat_map(|state| self.from(state).iter().map(move |&step| (state, step)))
    }

    /// The value in `A` of a transition's units.
    #[inline]
    pub fn lift<A: Algebra>(&self, units: u64) -> A::Value {
        self.reading.lift::<A>(units)
    }

    fn close_state(&mut self, accepting: bool, first_transition: usize) -> Result<()> {
        self.transitions[first_transition..].sort_unstable();
        let Ok(end) = u32::try_from(self.transitions.len()) else {
            let message = "the automaton passes the limit of 4,294,967,295 transitions";
            return Err(ErrorKind::Limit.error(message));
        };
        self.offsets.push(end);
        self.accepting.push(accepting);
        Ok(())
    }
}
