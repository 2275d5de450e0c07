//! The most reliable paths. Floats guide the searches, and exact products decide whatever floats
//! cannot tell apart.

mod arrivals;
mod counting;
mod estimate;
mod guided;
mod products;
#[cfg(test)]
mod tests;

use counting::LogarithmLanes;
use guided::Guided;

use super::Viterbi;
use super::algebra::Reliability;
use crate::engine::answer::sweep::Sweep;
use crate::engine::answer::{
    Answers, BOTH_ENDS, Blocks, Collector, Kernels, Lanes, Merged, Method, Search, ValueLabels,
    Wanted, strongest_between,
};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The answers in `viterbi`.
pub const ANSWERS: &dyn Answers = &MostReliable;

struct MostReliable;

impl Kernels for MostReliable {
    type Algebra = Viterbi;
    type Search = Guided;

    const BETWEEN: Method = BOTH_ENDS;

    fn search(&self, view: ProductView<'_>) -> Guided {
        Guided::new(view)
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<Reliability> {
        strongest_between::<Viterbi, ValueLabels<Viterbi>>(view, source, target, budget)
    }

    fn search_widely(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        collector: &mut Collector<Viterbi>,
        budget: &Budget,
    ) -> Result<Method> {
        let mut search = Guided::new(view);
        search.prepare_for_reuse(view, budget)?;

        let sweep = Sweep::new(view);
        if sweep.is_large {
            search.run(&view, source, collector, budget)?;
        } else {
            search.run(&sweep, source, collector, budget)?;
        }
        Ok(search.method())
    }

    fn block_size(&self, wanted: Wanted) -> usize {
        match wanted {
            // Each row needs its exact product, and lanes keep no paths.
            Wanted::Rows => 1,
            Wanted::Count => Lanes::COUNT,
        }
    }

    fn blocks(
        &self,
        merged: &Merged<'_>,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Blocks<Viterbi>>>> {
        Ok(match LogarithmLanes::build(merged, budget)? {
            Some(lanes) => Some(Box::new(lanes)),
            None => None,
        })
    }
}
