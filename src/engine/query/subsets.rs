//! The subset construction, over ranges of labels and classes of nodes rather than single ones.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::direction::Direction;
use super::guard::Combiner;
use super::{Guard, LabelSet, QueryAutomaton, QueryState, QueryTransition};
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

/// Nodes that the guards of a subset do not tell apart, and the transitions open to them.
struct GuardClass<'a> {
    nodes: Guard,
    transitions: Vec<&'a QueryTransition>,
}

impl QueryAutomaton {
    /// A deterministic automaton for the same paths; `None` past `max_states`.
    pub(super) fn determinized(&self, max_states: usize, budget: &Budget) -> Result<Option<Self>> {
        let mut subsets = Interner::from_iter([vec![QueryState::START]]);
        let mut combiner = Combiner::new(budget);
        let mut deterministic = Self::default();
        while let Some(subset) = subsets.get_index(deterministic.len()).cloned() {
            if subsets.len() > max_states {
                return Ok(None);
            }

            let mut transitions = Vec::new();
            for class in self.classes(&subset, &mut combiner, budget)? {
                for direction in Direction::BOTH {
                    let boundaries = boundaries(&class.transitions, direction, budget)?;
                    for (targets, ranges) in ranges_by_targets(&boundaries, budget)? {
                        let (number, _) = subsets.insert_full(targets);
                        let target = QueryState::from_index(number);
                        let labels = Arc::new(LabelSet::from_ranges(ranges));
                        let step = QueryTransition::new(target, direction.is_backward(), labels);
                        transitions.push(step.guarded_by(class.nodes.clone()));
                    }
                }
            }

            let mut ending = None;
            for guard in subset.iter().filter_map(|&state| self.ending(state)) {
                combiner.widen(&mut ending, guard)?;
            }
            deterministic.push_state(ending, transitions);
        }
        Ok(Some(deterministic.reduced()))
    }

    /// Divides the nodes by the transitions out of `subset` that may leave them.
    fn classes(
        &self,
        subset: &[QueryState],
        combiner: &mut Combiner<'_>,
        budget: &Budget,
    ) -> Result<Vec<GuardClass<'_>>> {
        let mut by_guard: BTreeMap<&Guard, Vec<_>> = BTreeMap::new();
        for transition in subset.iter().flat_map(|&state| self.from(state)) {
            by_guard
                .entry(&transition.leaving)
                .or_default()
                .push(transition);
        }

        let mut classes = vec![GuardClass {
            nodes: Guard::OPEN,
            transitions: Vec::new(),
        }];
        for (guard, guarded) in by_guard {
            let others = guard.negated();
            for mut class in std::mem::take(&mut classes) {
                budget.spend(guard.cost() + class.transitions.len())?;
                if let Some(others) = &others {
                    classes.push(GuardClass {
                        nodes: combiner.and(&class.nodes, others)?,
                        transitions: class.transitions.clone(),
                    });
                }
                class.nodes = combiner.and(&class.nodes, guard)?;
                class.transitions.extend(&guarded);
                classes.push(class);
            }
            classes.retain(|class| !class.nodes.is_shut());
        }
        Ok(classes)
    }
}

/// The boundaries of those transitions that go in one direction, sorted.
fn boundaries(
    transitions: &[&QueryTransition],
    direction: Direction,
    budget: &Budget,
) -> Result<Vec<Boundary>> {
    let mut boundaries = Vec::new();
    for transition in transitions {
        if transition.backward != direction.is_backward() {
            continue;
        }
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
