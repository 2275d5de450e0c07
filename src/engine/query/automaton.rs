//! A query as an automaton without empty transitions.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use super::LabelSet;
use crate::engine::graph::LabelId;
use crate::support::id::define_id;

define_id! {
    /// A state of a [`QueryAutomaton`].
    pub struct QueryState;
}

impl QueryState {
    /// Where every run begins.
    pub const START: Self = Self::new(0);
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct QueryTransition {
    pub target: QueryState,
    pub backward: bool,
    pub labels: Arc<LabelSet>,
}

/// State 0 is the start. Two states are joined by at most one transition in each direction.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct QueryAutomaton {
    pub transitions: Vec<Vec<QueryTransition>>,
    pub accepting: Vec<bool>,
}

impl QueryAutomaton {
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    #[inline]
    pub fn from(&self, state: QueryState) -> &[QueryTransition] {
        &self.transitions[state]
    }

    #[inline]
    pub fn accepts(&self, state: QueryState) -> bool {
        self.accepting[state]
    }

    pub fn accepting_states(&self) -> impl Iterator<Item = QueryState> + '_ {
        QueryState::all(self.len()).filter(|&state| self.accepts(state))
    }

    /// The same states with every transition turned round, for searching from the target.
    /// Its one accepting state is 0, and a search starts it in this automaton's accepting states.
    pub fn reversed(&self) -> Self {
        let mut turned = Self {
            transitions: vec![Vec::new(); self.len()],
            accepting: vec![false; self.len()],
        };
        turned.accepting[0] = true;
        for (state, transitions) in self.transitions.iter().enumerate() {
            for QueryTransition {
                target,
                backward,
                labels,
            } in transitions
            {
                let back = QueryTransition {
                    target: QueryState::from_index(state),
                    backward: !backward,
                    labels: labels.clone(),
                };
                turned.transitions[*target].push(back);
            }
        }
        turned
    }

    /// The automaton of `^Q`. It has one run for each run of this one.
    pub fn inverse(&self) -> Self {
        let turned = self.reversed();
        let shifted = |transitions: &[QueryTransition]| -> Vec<QueryTransition> {
            transitions
                .iter()
                .map(|transition| QueryTransition {
                    target: QueryState::new(transition.target.get() + 1),
                    ..transition.clone()
                })
                .collect()
        };
        let first = self
            .accepting_states()
            .flat_map(|state| shifted(turned.from(state)))
            .collect();
        let transitions = [first]
            .into_iter()
            .chain(turned.transitions.iter().map(|from| shifted(from)))
            .collect();
        Self {
            transitions,
            accepting: [self.accepts(QueryState::START)]
                .into_iter()
                .chain(turned.accepting)
                .collect(),
        }
        .reduced()
    }

    /// Merges states with the same future where that is quick to see, and drops those out of reach.
    /// No word gains a run, so an unambiguous automaton stays so.
    pub fn reduced(mut self) -> Self {
        const ROUNDS: usize = 6;
        let mut leader: Vec<QueryState> = QueryState::all(self.len()).collect();
        for _ in 0..ROUNDS {
            let (mut seen, mut merged) = (HashMap::new(), false);
            for state in (0..self.len()).rev() {
                if leader[state].index() == state {
                    let future = (
                        self.accepting[state],
                        redirected(&self.transitions[state], &leader),
                    );
                    leader[state] = *seen.entry(future).or_insert(QueryState::from_index(state));
                    merged |= leader[state].index() != state;
                }
            }
            if !merged {
                break;
            }
        }
        let (mut order, mut numbers) = (vec![lead(&leader, QueryState::START)], HashMap::new());
        numbers.insert(order[0], QueryState::START);
        let mut result = Self::default();
        while let Some(&state) = order.get(result.len()) {
            let mut transitions =
                redirected(&std::mem::take(&mut self.transitions[state]), &leader);
            for transition in &mut transitions {
                transition.target = *numbers.entry(transition.target).or_insert_with(|| {
                    order.push(transition.target);
                    QueryState::from_index(order.len() - 1)
                });
            }
            result.transitions.push(transitions);
            result.accepting.push(self.accepts(state));
        }
        result
    }
}

impl QueryTransition {
    /// The labels as a query would write them.
    pub fn spelled(&self, name: impl Fn(LabelId) -> String) -> String {
        let (labels, excluded) = self.labels.listed();
        let names = labels
            .iter()
            .map(|&label| name(label))
            .collect::<Vec<_>>()
            .join("|");
        let set = match (labels.len(), excluded) {
            (0, _) => "_".into(),
            (1, true) => format!("!{names}"),
            (_, true) => format!("!({names})"),
            (2.., false) if self.backward => format!("({names})"),
            (_, false) => names,
        };
        if self.backward {
            format!("^{set}")
        } else {
            set
        }
    }
}

fn lead(leader: &[QueryState], mut state: QueryState) -> QueryState {
    while leader[state] != state {
        state = leader[state];
    }
    state
}

/// The transitions with their targets replaced by their leaders, and parallel ones joined.
fn redirected(transitions: &[QueryTransition], leader: &[QueryState]) -> Vec<QueryTransition> {
    let mut groups: BTreeMap<(QueryState, bool), Vec<&Arc<LabelSet>>> = BTreeMap::new();
    for transition in transitions {
        groups
            .entry((lead(leader, transition.target), transition.backward))
            .or_default()
            .push(&transition.labels);
    }
    let join = |sets: &[&Arc<LabelSet>]| match sets {
        [only] => Arc::clone(only),
        _ => Arc::new(LabelSet::from_ranges(
            sets.iter().flat_map(|set| set.ranges()),
        )),
    };
    groups
        .into_iter()
        .map(|((target, backward), sets)| QueryTransition {
            target,
            backward,
            labels: join(&sets),
        })
        .collect()
}
