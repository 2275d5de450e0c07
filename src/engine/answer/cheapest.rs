//! Tropical and fuzzy answers from one node: Dijkstra's method on the product, with a radix heap.

use super::queue::Queue;

use super::{Moves, Search, reported_row};
use crate::engine::algebra::{PackedCost, PaperCost};
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Cheapest {
    /// The complement of the least cost so far, so that an untouched zero reads as infinity.
    best: StateMap<u64>,
    reported: Option<QueryState>,
    queue: Queue<(NodeId, QueryState)>,
    batch: Vec<(u64, (NodeId, QueryState))>,
    settled: Vec<(NodeId, QueryState)>,
}

impl<A: PaperCost> Search<A> for Cheapest {
    fn new(moves: &impl Moves) -> Self {
        let (reported, rows) = reported_row(moves.query());
        Self {
            best: StateMap::new(moves.node_count(), rows),
            reported,
            queue: Queue::new(),
            batch: Vec::new(),
            settled: Vec::new(),
        }
    }

    fn prepare_for_reuse(&mut self, _moves: &impl Moves, budget: &Budget) -> Result<()> {
        self.best.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, u64),
    ) -> Result<()> {
        let Self {
            best,
            reported,
            queue,
            batch,
            settled,
        } = self;
        best.clear(settled.drain(..), *reported);
        queue.restart();
        *best.slot(source, QueryState::START) = !0;
        queue.push(0, (source, QueryState::START));
        while let Some((cost, (node, state))) = batch
            .pop()
            .or_else(|| queue.take_least(batch).then(|| batch.pop()).flatten())
        {
            if !best.get(node, state) != cost {
                continue;
            }
            settled.push((node, state));
            if moves.query().accepts(state)
                && reported.is_none_or(|row| std::mem::replace(best.slot(node, row), 1) == 0)
            {
                found(node, cost);
            }
            budget.spend(moves.each(node, state, |node, state, units| {
                let (offer, known) = (A::extend(cost, units), best.slot(node, state));
                if offer < !*known {
                    *known = !offer;
                    queue.push(offer, (node, state));
                }
            }))?;
            best.adapt(budget)?;
        }
        Ok(())
    }
}
