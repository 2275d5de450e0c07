//! Making a query's automaton smaller, where that is quick.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use super::{LabelSet, QueryAutomaton, QueryState, QueryTransition};
use crate::support::interner::Interner;

/// Each round is a pass over all transitions, and what is left unmerged costs only time.
const MAX_ROUNDS: usize = 6;

impl QueryAutomaton {
    /// Merges states with the same future where that is quick to see, and drops those out of reach.
    /// No word gains a run, so an unambiguous automaton stays so.
    pub(super) fn reduced(mut self) -> Self {
        let mut leaders = Representatives(self.states().collect());
        for _ in 0..MAX_ROUNDS {
            if !leaders.merge_alike(&self) {
                break;
            }
        }

        let mut reached = Interner::from_iter([leaders.of(QueryState::START)]);
        let mut reduced = Self::default();
        while let Some(&state) = reached.get_index(reduced.len()) {
            let own = std::mem::take(&mut self.transitions[state]);
            let mut transitions = leaders.redirect(&own);
            for transition in &mut transitions {
                let (number, _) = reached.insert_full(transition.target);
                transition.target = QueryState::from_index(number);
            }
            reduced.push_state(self.endings[state].take(), transitions);
        }
        reduced
    }
}

/// For each state, the one that it was merged into, or itself.
struct Representatives(Vec<QueryState>);

impl Representatives {
    fn of(&self, mut state: QueryState) -> QueryState {
        while self.0[state] != state {
            state = self.0[state];
        }
        state
    }

    /// Merges the states that accept and move alike; false if there were none.
    fn merge_alike(&mut self, automaton: &QueryAutomaton) -> bool {
        let mut first_with_future = HashMap::new();
        let mut has_merged = false;
        for state in automaton.states().rev() {
            if self.0[state] != state {
                continue;
            }
            let transitions = self.redirect(automaton.from(state));
            let future = (automaton.ending(state), transitions);
            let leader = *first_with_future.entry(future).or_insert(state);
            self.0[state] = leader;
            has_merged |= leader != state;
        }
        has_merged
    }

    /// The transitions with their targets replaced by their leaders, and parallel ones joined.
    fn redirect(&self, transitions: &[QueryTransition]) -> Vec<QueryTransition> {
        let mut parallel: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for transition in transitions {
            let target = self.of(transition.target);
            let way = (target, transition.backward, &transition.leaving);
            parallel.entry(way).or_default().push(&transition.labels);
        }
        parallel
            .into_iter()
            .map(|((target, backward, leaving), sets)| {
                QueryTransition::new(target, backward, union(&sets)).guarded_by(leaving.clone())
            })
            .collect()
    }
}

fn union(sets: &[&Arc<LabelSet>]) -> Arc<LabelSet> {
    if let [only] = sets {
        return Arc::clone(only);
    }
    let ranges = sets.iter().flat_map(|set| set.ranges());
    Arc::new(LabelSet::from_ranges(ranges))
}
