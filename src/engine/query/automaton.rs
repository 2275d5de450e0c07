//! A query as an automaton without empty transitions.

use std::sync::Arc;

use super::LabelSet;
use crate::support::id::define_id;

define_id! {
    /// A state of a [`QueryAutomaton`].
    pub struct QueryState;
}

impl QueryState {
    /// Where every run begins.
    pub const START: Self = Self::new(0);
}

/// A move along one edge that has any of several labels.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct QueryTransition {
    /// The state that it leads to.
    pub target: QueryState,
    /// Whether the edge is followed from its target to its source.
    pub backward: bool,
    /// The labels that the edge may have. The copies that a repeat makes share one set.
    pub labels: Arc<LabelSet>,
}

/// The automaton of a query. Two states are joined by at most one transition in each direction.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct QueryAutomaton {
    /// For each state, the transitions that leave it.
    pub transitions: Vec<Vec<QueryTransition>>,
    /// For each state, whether a match may end there.
    pub accepting: Vec<bool>,
}

impl QueryAutomaton {
    /// How many states there are.
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    /// All states, in order.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = QueryState> + use<> {
        QueryState::all(self.len())
    }

    /// The transitions that leave `state`.
    #[inline]
    pub fn from(&self, state: QueryState) -> &[QueryTransition] {
        &self.transitions[state]
    }

    /// Whether a match may end in `state`.
    #[inline]
    pub fn accepts(&self, state: QueryState) -> bool {
        self.accepting[state]
    }

    /// The states in which a match may end.
    pub fn accepting_states(&self) -> impl Iterator<Item = QueryState> + '_ {
        self.states().filter(|&state| self.accepts(state))
    }

    /// The same states with every transition reversed, for searching from the target. It accepts
    /// at [`QueryState::START`] only, and a search starts it in this automaton's accepting states.
    pub fn reversed(&self) -> Self {
        let mut reversed = Self::unconnected(self.len());
        reversed.accepting[QueryState::START] = true;
        for state in self.states() {
            for transition in self.from(state) {
                reversed.transitions[transition.target].push(QueryTransition {
                    target: state,
                    backward: !transition.backward,
                    labels: Arc::clone(&transition.labels),
                });
            }
        }
        reversed
    }

    /// The automaton of `^Q`. It has one run for each run of this one.
    pub fn inverse(&self) -> Self {
        // A new start stands for all accepting states at once, and the others move up by one.
        let reversed = self.reversed();
        let moved_up = |state: QueryState| {
            reversed
                .from(state)
                .iter()
                .map(|transition| QueryTransition {
                    target: QueryState::new(transition.target.get() + 1),
                    ..transition.clone()
                })
        };

        let mut inverse = Self::default();
        let from_start = self.accepting_states().flat_map(moved_up).collect();
        inverse.push_state(self.accepts(QueryState::START), from_start);
        for state in reversed.states() {
            inverse.push_state(reversed.accepts(state), moved_up(state).collect());
        }
        inverse.reduced()
    }

    /// So many states, none of which accepts or has a transition.
    pub(super) fn unconnected(states: usize) -> Self {
        Self {
            transitions: vec![Vec::new(); states],
            accepting: vec![false; states],
        }
    }

    /// Adds the next state.
    pub(super) fn push_state(&mut self, accepting: bool, transitions: Vec<QueryTransition>) {
        self.accepting.push(accepting);
        self.transitions.push(transitions);
    }
}
