//! Fast path for one pair: search from both ends, and stop when the two fronts can no longer improve.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::algebra::{Fuzzy, Natural, PackedCost, PaperCost, Semiring, Tropical};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::{ProductView, QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::decimal::INFINITE;
use crate::support::error::Result;

/// The weight of the pair; the semiring's zero if it is no answer.
pub fn weight(
    view: ProductView<'_>,
    source: NodeId,
    target: NodeId,
    budget: &Budget,
) -> Result<Natural> {
    Ok(match view.reading.semiring {
        // Every edge reads as 1, so the first meeting of the fronts ends the search.
        Semiring::Boolean => Natural::Small(u64::from(
            least_cost::<Fuzzy>(view, source, target, budget)? != INFINITE,
        )),
        Semiring::Tropical => {
            Natural::from_units(least_cost::<Tropical>(view, source, target, budget)?)
        }
        Semiring::Fuzzy => Natural::from_units(least_cost::<Fuzzy>(view, source, target, budget)?),
        Semiring::Multiplicity => Product::build(view, source, target, budget)?
            .automaton
            .total(budget)?,
    })
}

struct Front<'a> {
    view: ProductView<'a>,
    /// The complement of the least cost so far, so that an untouched zero reads as infinity.
    best: StateMap<u64>,
    /// Equal costs leave by the order of arrival, which keeps the front round.
    queue: BinaryHeap<Reverse<(u64, usize, NodeId, QueryState)>>,
    work: usize,
}

impl<'a> Front<'a> {
    fn new(
        view: ProductView<'a>,
        node: NodeId,
        states: impl IntoIterator<Item = QueryState>,
    ) -> Self {
        let mut best = StateMap::new(view.node_count(), view.query.len());
        let queue = states
            .into_iter()
            .inspect(|&state| *best.slot(node, state) = !0)
            .map(|state| Reverse((0, 0, node, state)))
            .collect();
        Self {
            view,
            best,
            queue,
            work: 0,
        }
    }
}

fn least_cost<A: PaperCost>(
    view: ProductView<'_>,
    source: NodeId,
    target: NodeId,
    budget: &Budget,
) -> Result<u64> {
    let turned = view.query.reversed();
    let mut ahead = Front::new(view, source, [QueryState::START]);
    let mut behind = Front::new(view.under(&turned), target, view.query.accepting_states());
    let mut least = !behind.best.get(source, QueryState::START);
    while let (Some(Reverse(a)), Some(Reverse(b))) = (ahead.queue.peek(), behind.queue.peek())
        && A::extend(a.0, b.0) < least
    {
        let (near, far) = if ahead.work <= behind.work {
            (&mut ahead, &behind)
        } else {
            (&mut behind, &ahead)
        };
        let Some(Reverse((cost, _, node, state))) = near
            .queue
            .pop()
            .filter(|next| !near.best.get(next.0.2, next.0.3) == next.0.0)
        else {
            continue;
        };
        let work = near.view.steps(node, state, |step| {
            let (offer, known) = (
                A::extend(cost, step.units),
                near.best.slot(step.node, step.state),
            );
            if offer < !*known {
                *known = !offer;
                near.queue
                    .push(Reverse((offer, near.work, step.node, step.state)));
                least = least.min(A::times(&offer, &!far.best.get(step.node, step.state)));
            }
        });
        near.work += work;
        budget.spend(work)?;
        near.best.adapt(budget)?;
    }
    Ok(least)
}
