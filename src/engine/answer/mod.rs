//! Ans(Q): the pairs that a query joins, with their weights.
//!
//! `ans` and `count` run the same searches and differ only in their [`Collector`].

mod all_pairs;
mod between;
mod bit_parallel;
mod cheapest;
mod collect;
mod cost_lanes;
mod counting;
mod layered;
mod merged;
mod queue;
mod reach;
mod sweep;
#[cfg(test)]
mod tests;
mod whole_product;

pub use collect::{Answer, Collector, Rows, Summary};

use sweep::Sweep;

use crate::engine::algebra::{Algebra, Boolean, Multiplicity, Paper, PaperCost, with_algebra};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The ends that a question fixes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ends {
    pub source: Option<NodeId>,
    pub target: Option<NodeId>,
}

/// Hands the answers to `take` in batches, by source, until it returns false.
pub fn answers<C: Collector>(
    view: ProductView<'_>,
    ends: Ends,
    budget: &Budget,
    take: &mut dyn FnMut(C) -> Result<bool>,
) -> Result<()> {
    let mut batch = C::default();
    with_algebra!(view.reading.semiring, A => match (ends.source, ends.target) {
        (None, None) => return all_pairs::search::<A, C>(view, budget, take),
        (Some(source), None) => {
            from_one::<A>(view, source, budget, |target, value| batch.add(source, target, A::to_natural(&value)))?;
        }
        (None, Some(target)) => {
            let inverse = view.query.inverse();
            from_one::<A>(view.under(&inverse), target, budget, |source, value| batch.add(source, target, A::to_natural(&value)))?;
        }
        (Some(source), Some(target)) => {
            let weight = between::weight(view, source, target, budget)?;
            if weight != view.reading.semiring.zero() {
                batch.add(source, target, weight);
            }
        }
    });
    batch.finish(view.reading.semiring);
    take(batch).map(drop)
}

fn from_one<A: Searchable>(
    view: ProductView<'_>,
    source: NodeId,
    budget: &Budget,
    mut found: impl FnMut(NodeId, A::Value),
) -> Result<()> {
    let Some(steps) = Sweep::pays_after(view) else {
        return A::Search::new(&view).run(&view, source, budget, found);
    };
    let mut few = Vec::new();
    match budget.attempt(steps, |budget| {
        A::Search::new(&view).run(&view, source, budget, |node, value| few.push((node, value)))
    })? {
        Some(()) => few.into_iter().for_each(|(node, value)| found(node, value)),
        None => A::search_widely(view, source, budget, found)?,
    }
    Ok(())
}

/// The product of a graph and a query, as a search sees it.
trait Moves: Sync {
    fn query(&self) -> &QueryAutomaton;
    fn node_count(&self) -> usize;
    /// Visits (node, state, units) for each step out of a product state; returns the work done.
    fn each(
        &self,
        node: NodeId,
        state: QueryState,
        visit: impl FnMut(NodeId, QueryState, u64),
    ) -> usize;
}

impl Moves for ProductView<'_> {
    fn query(&self) -> &QueryAutomaton {
        self.query
    }

    fn node_count(&self) -> usize {
        ProductView::node_count(self)
    }

    #[inline(always)]
    fn each(
        &self,
        node: NodeId,
        state: QueryState,
        mut visit: impl FnMut(NodeId, QueryState, u64),
    ) -> usize {
        self.steps(node, state, |step| visit(step.node, step.state, step.units))
    }
}

/// A search from one node. It keeps its tables between runs.
trait Search<A: Paper>: Send + Sized {
    fn new(moves: &impl Moves) -> Self;
    /// Sets up what pays only for much work.
    fn prepare_for_reuse(&mut self, moves: &impl Moves, budget: &Budget) -> Result<()>;
    /// Calls `found` once for each node that the query joins `source` to.
    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        found: impl FnMut(NodeId, A::Value),
    ) -> Result<()>;
}

/// Which searches suit a semiring.
trait Searchable: Paper {
    type Search: Search<Self>;

    /// One search that is known to be large.
    fn search_widely(
        view: ProductView<'_>,
        source: NodeId,
        budget: &Budget,
        found: impl FnMut(NodeId, Self::Value),
    ) -> Result<()> {
        let mut search = Self::Search::new(&view);
        search.prepare_for_reuse(&view, budget)?;
        search.run(&view, source, budget, found)
    }
}

impl Searchable for Boolean {
    type Search = reach::Reach;

    fn search_widely(
        view: ProductView<'_>,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, bool),
    ) -> Result<()> {
        Sweep::new(view).reach(source, budget, |node| found(node, true))
    }
}

impl<A: PaperCost> Searchable for A {
    type Search = cheapest::Cheapest;

    fn search_widely(
        view: ProductView<'_>,
        source: NodeId,
        budget: &Budget,
        found: impl FnMut(NodeId, u64),
    ) -> Result<()> {
        Sweep::new(view).cheapest::<A>(source, budget, found)
    }
}

impl Searchable for Multiplicity {
    type Search = counting::Counting;
}

/// The row of a search's table that marks a node as reported, and how many rows the table has.
/// With one accepting state a node is met there once, and no further row is needed.
fn reported_row(query: &QueryAutomaton) -> (Option<QueryState>, usize) {
    let row = query
        .accepting_states()
        .nth(1)
        .map(|_| QueryState::from_index(query.len()));
    (row, query.len() + usize::from(row.is_some()))
}
