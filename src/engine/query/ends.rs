//! The nodes at which the matches of an automaton may start and end.

use hashbrown::HashSet;

use super::guard::Combiner;
use super::{Guard, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

impl QueryAutomaton {
    /// Admits every node at which a match may start.
    pub fn sources(&self) -> Guard {
        let leaving = self
            .from(QueryState::START)
            .iter()
            .map(|step| &step.leaving);
        union(leaving.chain(self.ending(QueryState::START)))
    }

    /// Admits every node at which a match may end.
    pub fn targets(&self) -> Guard {
        union(self.endings.iter().flatten())
    }

    /// The automaton of `[sources]/Q/[targets]`. It has the runs of this one that have such ends.
    pub fn between(&self, sources: &Guard, targets: &Guard, budget: &Budget) -> Result<Self> {
        let mut combiner = Combiner::new(budget);
        let mut narrowed = self.clone();
        for ending in narrowed.endings.iter_mut().flatten() {
            *ending = combiner.and(ending, targets)?;
        }
        if sources.is_open() {
            return Ok(narrowed);
        }

        // A run may come back to the start at any node, so only a new start is guarded.
        for transition in narrowed.transitions.iter_mut().flatten() {
            transition.target = QueryState::new(transition.target.get() + 1);
        }
        let mut transitions = narrowed.from(QueryState::START).to_vec();
        for transition in &mut transitions {
            transition.leaving = combiner.and(sources, &transition.leaving)?;
        }
        let ending = match narrowed.ending(QueryState::START) {
            Some(ending) => Some(combiner.and(sources, ending)?),
            None => None,
        };

        narrowed.transitions.insert(0, transitions);
        narrowed.endings.insert(0, ending);
        Ok(narrowed.reduced())
    }
}

/// Open if there are no guards, which says nothing false.
fn union<'a>(guards: impl Iterator<Item = &'a Guard>) -> Guard {
    let mut seen = HashSet::new();
    let distinct = guards.filter(|&guard| seen.insert(guard)).cloned();
    distinct
        .reduce(|all, next| all.or(&next))
        .unwrap_or_default()
}
