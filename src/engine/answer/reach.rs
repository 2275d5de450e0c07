//! Boolean answers from one node: breadth-first search of the product.

use super::{Moves, Search, reported_row};
use crate::engine::algebra::Boolean;
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Reach {
    seen: StateMap<bool>,
    reported: Option<QueryState>,
    queue: Vec<(NodeId, QueryState)>,
}

impl Search<Boolean> for Reach {
    fn new(moves: &impl Moves) -> Self {
        let (reported, rows) = reported_row(moves.query());
        Self {
            seen: StateMap::new(moves.node_count(), rows),
            reported,
            queue: Vec::new(),
        }
    }

    fn prepare_for_reuse(&mut self, _moves: &impl Moves, budget: &Budget) -> Result<()> {
        self.seen.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, bool),
    ) -> Result<()> {
        let Self {
            seen,
            reported,
            queue,
        } = self;
        seen.clear(queue.drain(..), *reported);
        *seen.slot(source, QueryState::START) = true;
        queue.push((source, QueryState::START));
        let mut next = 0;
        while let Some(&(node, state)) = queue.get(next) {
            next += 1;
            if moves.query().accepts(state)
                && reported.is_none_or(|row| !std::mem::replace(seen.slot(node, row), true))
            {
                found(node, true);
            }
            budget.spend(moves.each(node, state, |node, state, _| {
                if !std::mem::replace(seen.slot(node, state), true) {
                    queue.push((node, state));
                }
            }))?;
            seen.adapt(budget)?;
        }
        Ok(())
    }
}
