//! A query as an automaton without empty transitions.

use std::sync::Arc;

use super::{Guard, LabelSet};
use crate::engine::graph::NodeId;
use crate::support::id::define_id;
use crate::support::interner::Interner;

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
    /// The nodes that it may leave.
    pub leaving: Guard,
    /// The nodes that it may reach. This is open except in [`QueryAutomaton::reversed`].
    pub reaching: Guard,
}

/// The automaton of a query. Two states are joined by at most one transition for each direction
/// and guard.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct QueryAutomaton {
    /// For each state, the transitions that leave it.
    pub transitions: Vec<Vec<QueryTransition>>,
    /// For each state, the nodes at which a match may end there; `None` if it never may.
    pub endings: Vec<Option<Guard>>,
}

impl QueryTransition {
    /// One that may leave and reach any node.
    pub(super) fn new(target: QueryState, backward: bool, labels: Arc<LabelSet>) -> Self {
        Self {
            target,
            backward,
            labels,
            leaving: Guard::OPEN,
            reaching: Guard::OPEN,
        }
    }

    /// The same move, from these nodes.
    pub(super) fn guarded_by(self, leaving: Guard) -> Self {
        Self { leaving, ..self }
    }
}

impl QueryAutomaton {
    /// How many states there are.
    pub fn len(&self) -> usize {
        self.endings.len()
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

    /// The nodes at which a match may end in `state`; `None` if it never may.
    #[inline]
    pub fn ending(&self, state: QueryState) -> Option<&Guard> {
        self.endings[state].as_ref()
    }

    /// Whether a match may end at `node` in `state`.
    #[inline]
    pub fn accepts(&self, node: NodeId, state: QueryState) -> bool {
        self.ending(state).is_some_and(|guard| guard.admits(node))
    }

    /// The states in which a match may end, though perhaps not at every node.
    pub fn final_states(&self) -> impl Iterator<Item = QueryState> + '_ {
        self.states().filter(|&state| self.ending(state).is_some())
    }

    /// The states in which a match may end at `node`.
    pub fn accepting_states(&self, node: NodeId) -> impl Iterator<Item = QueryState> + '_ {
        self.states()
            .filter(move |&state| self.accepts(node, state))
    }

    /// The guards that are not open, with repetitions.
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        let transitions = self.transitions.iter().flatten();
        let on_moves = transitions.flat_map(|step| [&step.leaving, &step.reaching]);
        let all = on_moves.chain(self.endings.iter().flatten());
        all.filter(|guard| !guard.is_open())
    }

    /// The same states with every transition reversed, for searching from the target. It accepts
    /// at [`QueryState::START`] only, and a search starts it in this automaton's accepting states.
    pub fn reversed(&self) -> Self {
        let mut reversed = Self::unconnected(self.len());
        reversed.endings[QueryState::START] = Some(Guard::OPEN);
        for state in self.states() {
            for transition in self.from(state) {
                reversed.transitions[transition.target].push(QueryTransition {
                    target: state,
                    backward: !transition.backward,
                    labels: Arc::clone(&transition.labels),
                    leaving: transition.reaching.clone(),
                    reaching: transition.leaving.clone(),
                });
            }
        }
        reversed
    }

    /// The automaton of `^Q`. It has one run for each run of this one.
    pub fn inverse(&self) -> Self {
        // A new start stands for all final states at once. Each other state is an old one with the
        // guard that the node just reached has yet to pass.
        let reversed = self.reversed();
        let mut pending = Interner::from_iter(self.states().map(|state| (state, Guard::OPEN)));
        let moves = |pending: &mut Interner<_>, state: QueryState, guard: &Guard| {
            let mut transitions = Vec::new();
            for step in reversed.from(state) {
                let (number, _) = pending.insert_full((step.target, step.reaching.clone()));
                let target = QueryState::from_index(number + 1);
                let transition = QueryTransition::new(target, step.backward, step.labels.clone());
                transitions.push(transition.guarded_by(guard.clone()));
            }
            transitions
        };

        let mut from_start = Vec::new();
        for state in self.states() {
            if let Some(guard) = self.ending(state) {
                from_start.extend(moves(&mut pending, state, guard));
            }
        }

        let mut inverse = Self::default();
        inverse.push_state(self.ending(QueryState::START).cloned(), from_start);
        while let Some((state, guard)) = pending.get_index(inverse.len() - 1).cloned() {
            let transitions = moves(&mut pending, state, &guard);
            inverse.push_state((state == QueryState::START).then_some(guard), transitions);
        }
        inverse.reduced()
    }

    /// So many states, none of which accepts or has a transition.
    pub(super) fn unconnected(states: usize) -> Self {
        Self {
            transitions: vec![Vec::new(); states],
            endings: vec![None; states],
        }
    }

    /// Adds the next state.
    pub(super) fn push_state(&mut self, ending: Option<Guard>, transitions: Vec<QueryTransition>) {
        self.endings.push(ending);
        self.transitions.push(transitions);
    }
}
