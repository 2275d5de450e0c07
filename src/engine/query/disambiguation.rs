//! Gives each word of a query one run, without determinizing where that can be avoided.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashSet;
use indexmap::IndexSet;

use super::automaton::QueryTransition;
use super::{LabelSet, QueryAutomaton, QueryState};

use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::text::grouped;

const MAX_STATES: usize = 250_000;
/// About half a second for each way of trying.
const MAX_STEPS: u64 = 30_000_000;

impl QueryAutomaton {
    /// Fewer runs make smaller products, but only counting needs them, so this never tries hard.
    pub(super) fn deterministic_if_no_larger(self, budget: &Budget) -> Result<Self> {
        let attempt = budget.attempt(200_000, |budget| {
            self.determinized(2 * self.len() + 4, budget)
        })?;
        Ok(attempt
            .flatten()
            .filter(|deterministic| deterministic.len() <= self.len())
            .unwrap_or(self))
    }

    pub(super) fn unambiguous(self, budget: &Budget) -> Result<Self> {
        let automaton = self.deterministic_if_no_larger(budget)?;
        if budget.attempt(MAX_STEPS, |budget| automaton.is_ambiguous(budget))? == Some(false) {
            return Ok(automaton);
        }
        // Deterministic from the end is as good as from the start, and either may be exponentially smaller.
        let inverse = automaton.inverse();
        for most in [4 * automaton.len() + 64, MAX_STATES] {
            let determinized =
                |from: &Self| budget.attempt(MAX_STEPS, |budget| from.determinized(most, budget));
            if let Some(forwards) = determinized(&automaton)?.flatten() {
                return Ok(forwards);
            }
            if let Some(backwards) = determinized(&inverse)?.flatten() {
                return Ok(backwards.inverse());
            }
        }
        Err(ErrorKind::Limit.error(format!(
            "counting needs an automaton that matches each word in one way, and this query's passes the limit of {} states; write the query so that its alternatives do not overlap",
            grouped(MAX_STATES)
        )))
    }

    /// Whether two runs on one word part and both accept.
    fn is_ambiguous(&self, budget: &Budget) -> Result<bool> {
        let (mut stack, mut seen) = (
            vec![(QueryState::START, QueryState::START, false)],
            HashSet::new(),
        );
        while let Some((p, q, parted)) = stack.pop() {
            if parted && self.accepts(p) && self.accepts(q) {
                return Ok(true);
            }
            for a in self.from(p) {
                budget.spend(8 * self.from(q).len())?;
                for b in self
                    .from(q)
                    .iter()
                    .filter(|b| a.backward == b.backward && a.labels.overlaps(&b.labels))
                {
                    let next = (
                        a.target.min(b.target),
                        a.target.max(b.target),
                        parted || a.target != b.target,
                    );
                    if seen.insert(next) {
                        stack.push(next);
                    }
                }
            }
        }
        Ok(false)
    }

    /// The subset construction; `None` past `most` states.
    fn determinized(&self, most: usize, budget: &Budget) -> Result<Option<Self>> {
        let (mut subsets, mut result) =
            (IndexSet::from([vec![QueryState::START]]), Self::default());
        while let Some(subset) = subsets.get_index(result.len()).cloned() {
            if subsets.len() > most {
                return Ok(None);
            }
            let mut transitions = Vec::new();
            for backward in [false, true] {
                for (targets, labels) in self.targets_by_label(&subset, backward, budget)? {
                    let target = QueryState::from_index(subsets.insert_full(targets).0);
                    transitions.push(QueryTransition {
                        target,
                        backward,
                        labels: Arc::new(labels),
                    });
                }
            }
            result.transitions.push(transitions);
            result
                .accepting
                .push(subset.iter().any(|&state| self.accepts(state)));
        }
        Ok(Some(result.reduced()))
    }

    /// Sweeps over the labels, noting which targets each stretch of them leads to.
    fn targets_by_label(
        &self,
        subset: &[QueryState],
        backward: bool,
        budget: &Budget,
    ) -> Result<Vec<(Vec<QueryState>, LabelSet)>> {
        let mut events: Vec<(u32, QueryState, i32)> = Vec::new();
        for transition in subset
            .iter()
            .flat_map(|&state| self.from(state))
            .filter(|transition| transition.backward == backward)
        {
            budget.spend(8 * transition.labels.ranges().len())?;
            for range in transition.labels.ranges() {
                events.extend([
                    (range.start, transition.target, 1),
                    (range.end, transition.target, -1),
                ]);
            }
        }
        events.sort_unstable();
        let (mut open, mut stretches) = (
            BTreeMap::<QueryState, i32>::new(),
            BTreeMap::<_, Vec<_>>::new(),
        );
        for (index, &(label, target, change)) in events.iter().enumerate() {
            let depth = open.entry(target).or_default();
            *depth += change;
            if *depth == 0 {
                open.remove(&target);
            }
            if let Some(&(next, ..)) = events
                .get(index + 1)
                .filter(|next| next.0 > label && !open.is_empty())
            {
                budget.spend(open.len() + 16)?;
                stretches
                    .entry(open.keys().copied().collect())
                    .or_default()
                    .push(label..next);
            }
        }
        Ok(stretches
            .into_iter()
            .map(|(targets, ranges)| (targets, LabelSet::from_ranges(ranges)))
            .collect())
    }
}
