//! Which pairs are joined at all. With no weights to compare, no search needs a priority queue.

mod bit_parallel;
mod breadth_first;
mod sweep;
#[cfg(test)]
mod tests;

use bit_parallel::Condensed;
use breadth_first::BreadthFirst;

use super::Boolean;
use crate::engine::algebra::Algebra;
use crate::engine::answer::sweep::Sweep;
use crate::engine::answer::{
    Answers, BOTH_ENDS, Blocks, Collector, Kernels, Merged, Method, PackedLabels, Wanted,
    strongest_between,
};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::semirings::fuzzy::Fuzzy;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The answers in `boolean`.
pub const ANSWERS: &dyn Answers = &Reachability;

struct Reachability;

impl Kernels for Reachability {
    type Algebra = Boolean;
    type Search = BreadthFirst;

    const BETWEEN: Method = BOTH_ENDS;

    fn search(&self, view: ProductView<'_>) -> BreadthFirst {
        BreadthFirst::new(view)
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<bool> {
        // Every edge reads as 1, so in `fuzzy` the first meeting of the fronts ends the search.
        let clearance = strongest_between::<Fuzzy, PackedLabels>(view, source, target, budget)?;
        Ok(clearance != Fuzzy::zero())
    }

    fn search_widely(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        collector: &mut Collector<Boolean>,
        budget: &Budget,
    ) -> Result<Method> {
        sweep::collect(&Sweep::new(view), source, collector, budget)?;
        Ok(Sweep::METHOD)
    }

    fn block_size(&self, _wanted: Wanted) -> usize {
        bit_parallel::BLOCK_SIZE
    }

    fn blocks(
        &self,
        merged: &Merged<'_>,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Blocks<Boolean>>>> {
        Ok(Some(Box::new(Condensed::build(merged, budget)?)))
    }
}
