//! Finding, from both ends, the states of a product that a pair's paths can use.

use std::collections::VecDeque;

use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Marks states from which a match can end at `target`: all those that `source` reaches, and
/// perhaps others.
pub(super) fn states_leading_to_target(
    view: ProductView<'_>,
    source: NodeId,
    target: NodeId,
    budget: &Budget,
) -> Result<StateMap<bool>> {
    let reversed = view.query.reversed();
    let mut ahead = SteppedSearch::new(view, source, [QueryState::START]);
    let mut behind = SteppedSearch::new(
        view.under(&reversed),
        target,
        view.query.accepting_states(target),
    );

    while !ahead.is_done() && !behind.is_done() {
        if ahead.work <= behind.work {
            ahead.advance(None, budget)?;
        } else {
            behind.advance(None, budget)?;
        }
    }
    while !behind.is_done() {
        behind.advance(Some(&ahead.seen), budget)?;
    }
    Ok(behind.seen)
}

/// A breadth-first search that can be advanced one state at a time.
struct SteppedSearch<'a> {
    view: ProductView<'a>,
    seen: StateMap<bool>,
    queue: VecDeque<(NodeId, QueryState)>,
    /// The steps spent so far, by which two searches share their time.
    work: usize,
}

impl<'a> SteppedSearch<'a> {
    fn new(
        view: ProductView<'a>,
        node: NodeId,
        states: impl IntoIterator<Item = QueryState>,
    ) -> Self {
        let mut seen = StateMap::new(view.node_count(), view.query.len());
        let mut queue = VecDeque::new();
        for state in states {
            *seen.slot(node, state) = true;
            queue.push_back((node, state));
        }
        Self {
            view,
            seen,
            queue,
            work: 0,
        }
    }

    fn is_done(&self) -> bool {
        self.queue.is_empty()
    }

    /// Takes the steps from the next state, unless that lies outside `within`.
    fn advance(&mut self, within: Option<&StateMap<bool>>, budget: &Budget) -> Result<()> {
        let Some((node, state)) = self.queue.pop_front() else {
            return Ok(());
        };
        if within.is_some_and(|within| !within.get(node, state)) {
            return Ok(());
        }

        let work = self.view.steps(node, state, |step| {
            let was_seen = std::mem::replace(self.seen.slot(step.node, step.state), true);
            if !was_seen {
                self.queue.push_back((step.node, step.state));
            }
        });
        self.work += work;
        budget.spend(work)?;
        self.seen.adapt(budget)
    }
}
