//! The subset construction, over ranges of labels rather than single ones.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::direction::Direction;
use super::{LabelSet, QueryAutomaton, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// Sorted states.
type Subset = Vec<QueryState>;

/// A label at which a range of some transition begins, or just before which one has ended.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Boundary {
    label: u32,
    target: QueryState,
    /// 1 at a beginning, and -1 at an end.
    change: i32,
}

impl QueryAutomaton {
    /// A deterministic automaton for the same words; `None` past `max_states`.
    pub(super) fn determinized(&self, max_states: usize, budget: &Budget) -> Result<Option<Self>> {
        let mut subsets = Interner::from_iter([vec![QueryState::START]]);
        let mut deterministic = Self::default();
        while let Some(subset) = subsets.get_index(deterministic.len()).cloned() {
            if subsets.len() > max_states {
                return Ok(None);
            }

            let mut transitions = Vec::new();
            for direction in Direction::BOTH {
                let boundaries = self.boundaries(&subset, direction, budget)?;
                for (targets, ranges) in ranges_by_targets(&boundaries, budget)? {
                    let (number, _) = subsets.insert_full(targets);
                    transitions.push(QueryTransition {
                        target: QueryState::from_index(number),
                        backward: direction.is_backward(),
                        labels: Arc::new(LabelSet::from_ranges(ranges)),
                    });
                }
            }

            let accepting = subset.iter().any(|&state| self.accepts(state));
            deterministic.push_state(accepting, transitions);
        }
        Ok(Some(deterministic.reduced()))
    }

    /// The boundaries of the transitions that leave `subset` in one direction, sorted.
    fn boundaries(
        &self,
        subset: &[QueryState],
        direction: Direction,
        budget: &Budget,
    ) -> Result<Vec<Boundary>> {
        let transitions = subset
            .iter()
            .flat_map(|&state| self.from(state))
            .filter(|transition| transition.backward == direction.is_backward());

        let mut boundaries = Vec::new();
        for transition in transitions {
            budget.spend(8 * transition.labels.ranges().len())?;
            let boundary = |label, change| Boundary {
                label,
                target: transition.target,
                change,
            };
            for range in transition.labels.ranges() {
                boundaries.push(boundary(range.start, 1));
                boundaries.push(boundary(range.end, -1));
            }
        }
        boundaries.sort_unstable();
        Ok(boundaries)
    }
}

/// Goes along the labels, noting which targets each stretch between two boundaries leads to.
fn ranges_by_targets(
    boundaries: &[Boundary],
    budget: &Budget,
) -> Result<BTreeMap<Subset, Vec<Range<u32>>>> {
    // For each target, how many ranges lead there from the label in hand.
    let mut open: BTreeMap<QueryState, i32> = BTreeMap::new();
    let mut ranges: BTreeMap<Subset, Vec<Range<u32>>> = BTreeMap::new();
    for (boundary, next) in boundaries.iter().zip(boundaries.iter().skip(1)) {
        let count = open.entry(boundary.target).or_default();
        *count += boundary.change;
        if *count == 0 {
            open.remove(&boundary.target);
        }

        let stretch = boundary.label..next.label;
        if !stretch.is_empty() && !open.is_empty() {
            budget.spend(open.len() + 16)?;
            let targets = open.keys().copied().collect();
            ranges.entry(targets).or_default().push(stretch);
        }
    }
    Ok(ranges)
}
