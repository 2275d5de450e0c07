//! Fast path for a query without `*` or `+`. Its automaton has no cycle, so neither has the product,
//! and counts can move from one query state to the next with no search for an order.

use std::collections::BinaryHeap;
use std::mem::swap;

use super::PathCount;
use crate::engine::answer::{Moves, Place};
use crate::engine::automaton::Components;
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// Counts paths one query state at a time.
pub struct Layered {
    pending: Pending,
    /// The arrivals of the query state whose turn it is.
    layer: Vec<PathCount>,
    /// The arrivals in accepting states.
    accepted: Vec<PathCount>,
}

/// The counts that wait for their query state's turn.
struct Pending {
    /// For each query state, a number that falls along every transition.
    heights: Vec<u32>,
    /// For each query state, what has arrived in it.
    arrived: Vec<Vec<PathCount>>,
    /// The query states in which something has arrived, with their heights.
    busy: BinaryHeap<(u32, QueryState)>,
}

impl Layered {
    /// `None` if the query's automaton has a cycle.
    pub fn new(query: &QueryAutomaton, budget: &Budget) -> Result<Option<Self>> {
        let successors = |state| {
            let transitions = query.from(QueryState::new(state)).iter();
            transitions.map(|transition| transition.target.get())
        };
        let components = Components::find(query.len(), successors, budget)?;
        if components.has_cycle() {
            return Ok(None);
        }

        Ok(Some(Self {
            pending: Pending {
                heights: components.of,
                arrived: vec![Vec::new(); query.len()],
                busy: BinaryHeap::new(),
            },
            layer: Vec::new(),
            accepted: Vec::new(),
        }))
    }

    /// Calls `found` once for each target of `source`, with its number of paths.
    pub fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, Natural),
    ) -> Result<()> {
        let query = moves.view().query;
        self.pending.add(Place::start(source), Natural::ONE);

        while let Some(state) = self.pending.take_highest(&mut self.layer) {
            add_up(&mut self.layer);
            for PathCount { node, count } in self.layer.drain(..) {
                let work = moves.each(Place { node, state }, |next, units| {
                    self.pending.add(next, count.times(&Natural::Small(units)));
                });
                budget.spend(work * count.effort())?;

                if query.accepts(node, state) {
                    self.accepted.push(PathCount { node, count });
                }
            }
        }

        add_up(&mut self.accepted);
        for arrival in self.accepted.drain(..) {
            found(arrival.node, arrival.count);
        }
        Ok(())
    }
}

impl Pending {
    #[inline(always)]
    fn add(&mut self, place: Place, count: Natural) {
        let arrivals = &mut self.arrived[place.state];
        if arrivals.is_empty() {
            self.busy.push((self.heights[place.state], place.state));
        }
        arrivals.push(PathCount {
            node: place.node,
            count,
        });
    }

    /// Gives a query state in which nothing more can arrive, and moves its arrivals to `empty`.
    #[inline(always)]
    fn take_highest(&mut self, empty: &mut Vec<PathCount>) -> Option<QueryState> {
        let (_height, state) = self.busy.pop()?;
        swap(empty, &mut self.arrived[state]);
        Some(state)
    }
}

/// Leaves one arrival for each node.
#[inline]
fn add_up(arrivals: &mut Vec<PathCount>) {
    if arrivals.len() < 2 {
        return;
    }
    arrivals.sort_unstable_by_key(|arrival| arrival.node);
    arrivals.dedup_by(|next, kept| {
        let is_same_node = next.node == kept.node;
        if is_same_node {
            kept.count = kept.count.plus(&next.count);
        }
        is_same_node
    });
}
