//! How many paths join each pair. A cycle always sums to `inf`, so no system needs solving.

mod layered;
#[cfg(test)]
mod tests;
mod topological;

use layered::Layered;
use topological::Topological;

use super::Multiplicity;
use crate::engine::answer::{
    Answers, Collector, Kernels, Method, Moves, SUMS, Search, sum_between,
};
use crate::engine::automaton::LinearSystem;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// The answers in `multiplicity`.
pub const ANSWERS: &dyn Answers = &PathCounts;

struct PathCounts;

/// Counts the paths from one node.
enum PathCounter {
    Topological(Topological),
    Layered(Layered),
}

impl Kernels for PathCounts {
    type Algebra = Multiplicity;
    type Search = PathCounter;

    const BETWEEN: Method = SUMS;

    fn search(&self, view: ProductView<'_>) -> PathCounter {
        PathCounter::Topological(Topological::new(view))
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<Natural> {
        sum_between::<Multiplicity>(view, source, target, diverge, budget)
    }
}

impl Search<Multiplicity> for PathCounter {
    fn method(&self) -> Method {
        match self {
            Self::Topological(_) => "topological",
            Self::Layered(_) => "layered",
        }
    }

    fn prepare_for_reuse(&mut self, view: ProductView<'_>, budget: &Budget) -> Result<()> {
        if let Some(layered) = Layered::new(view.query, budget)? {
            *self = Self::Layered(layered);
        }
        match self {
            Self::Topological(search) => search.prepare_for_reuse(budget),
            Self::Layered(_) => Ok(()),
        }
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<Multiplicity>,
        budget: &Budget,
    ) -> Result<()> {
        let found = |target, count| collector.add(source, target, count);
        match self {
            Self::Topological(search) => search.run(moves, source, budget, found),
            Self::Layered(search) => search.run(moves, source, budget, found),
        }
    }
}

/// Every edge counts at least once, so whatever flows into a cycle grows without end.
fn diverge(system: LinearSystem<Natural>, _budget: &Budget) -> Result<Vec<Natural>> {
    Ok(vec![Natural::Infinite; system.size()])
}

/// The number of some paths that end at a node.
#[derive(Clone)]
struct PathCount {
    node: NodeId,
    count: Natural,
}
