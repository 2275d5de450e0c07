//! Fast path for counting under a query without `*` or `+`. Its automaton has no cycle, so neither has the
//! product, and counts can move from one query state to the next with no search for an order.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Moves;
use crate::engine::algebra::Natural;
use crate::engine::automaton::Components;
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

type Counts = Vec<(NodeId, Natural)>;

pub struct Layered {
    /// For each query state its place in a topological order, and what has arrived in it.
    ranks: Vec<u32>,
    arrived: Vec<Counts>,
    busy: BinaryHeap<Reverse<(u32, QueryState)>>,
    layer: Counts,
    totals: Counts,
}

impl Layered {
    /// `None` if the query's automaton has a cycle.
    pub fn new(query: &QueryAutomaton, budget: &Budget) -> Result<Option<Self>> {
        let components = Components::find(
            query.len(),
            |state| {
                query
                    .from(QueryState::new(state))
                    .iter()
                    .map(|transition| transition.target.get())
            },
            budget,
        )?;
        let (ranks, arrived) = (
            components
                .of
                .iter()
                .map(|sinks_first| !sinks_first)
                .collect(),
            vec![Vec::new(); query.len()],
        );
        Ok((!components.has_cycle()).then(|| Self {
            ranks,
            arrived,
            busy: BinaryHeap::new(),
            layer: Vec::new(),
            totals: Vec::new(),
        }))
    }

    pub fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, Natural),
    ) -> Result<()> {
        let Self {
            ranks,
            arrived,
            busy,
            layer,
            totals,
        } = self;
        arrived[0].push((source, Natural::ONE));
        busy.push(Reverse((ranks[0], QueryState::START)));
        while let Some(Reverse((_, state))) = busy.pop() {
            std::mem::swap(layer, &mut arrived[state]);
            add_up(layer);
            for (node, count) in layer.drain(..) {
                let work = moves.each(node, state, |node, next, units| {
                    let counts = &mut arrived[next];
                    if counts.is_empty() {
                        busy.push(Reverse((ranks[next], next)));
                    }
                    counts.push((node, count.times(&Natural::Small(units))));
                });
                budget.spend(work * count.effort())?;
                if moves.query().accepts(state) {
                    totals.push((node, count));
                }
            }
        }
        add_up(totals);
        totals
            .drain(..)
            .for_each(|(node, count)| found(node, count));
        Ok(())
    }
}

#[inline]
fn add_up(counts: &mut Counts) {
    if counts.len() > 1 {
        counts.sort_unstable_by_key(|entry| entry.0);
        counts.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 = kept.1.plus(&next.1);
            }
            next.0 == kept.0
        });
    }
}
