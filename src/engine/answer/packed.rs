//! The kernels of a semiring whose values are costs in one machine word.

use std::marker::PhantomData;
use std::ops::Range;

use super::strongest::PackedSearch;
use super::sweep::Sweep;
use super::{
    BOTH_ENDS, Blocks, Collector, Kernels, Lanes, Merged, Method, Moves, PackedLabels, Wanted,
    strongest_between,
};
use crate::engine::algebra::PackedCost;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The kernels of `A`, whose times on short costs is `Times`.
pub struct Packed<A, Times>(PhantomData<fn(A, Times)>);

/// A semiring's times on the costs of 32 bits that [`Lanes`] hold.
pub trait LaneTimes: 'static {
    /// [`PackedCost::extend`], in a form that vectorizes.
    fn extend(cost: i32, step: i32) -> i32;

    /// The most that a path can cost, given its heaviest step and its number of steps.
    fn max_cost(heaviest_step: u64, steps: u64) -> u64;
}

/// Lanes whose costs are the semiring's own.
struct CostLanes<Times> {
    lanes: Lanes,
    times: PhantomData<fn(Times)>,
}

impl<A, Times> Packed<A, Times> {
    pub const KERNELS: Self = Self(PhantomData);
}

impl<A: PackedCost, Times: LaneTimes> Kernels for Packed<A, Times> {
    type Algebra = A;
    type Search = PackedSearch<A>;

    const BETWEEN: Method = BOTH_ENDS;

    fn search(&self, view: ProductView<'_>) -> PackedSearch<A> {
        PackedSearch::new(view)
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<u64> {
        strongest_between::<A, PackedLabels>(view, source, target, budget)
    }

    fn search_widely(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<Method> {
        Sweep::new(view).cheapest(source, collector, budget)?;
        Ok(Sweep::METHOD)
    }

    fn block_size(&self, _wanted: Wanted) -> usize {
        Lanes::COUNT
    }

    fn blocks(&self, merged: &Merged<'_>, budget: &Budget) -> Result<Option<Box<dyn Blocks<A>>>> {
        let reading = merged.view().reading;
        let lanes = Lanes::build(merged, &|units| reading.lift::<A>(units), budget)?;

        // A cheapest path need not repeat a state.
        let max_cost = Times::max_cost(lanes.heaviest_step(), lanes.state_count() as u64);
        if max_cost >= Lanes::UNREACHED as u64 {
            return Ok(None);
        }
        Ok(Some(Box::new(CostLanes::<Times> {
            lanes,
            times: PhantomData,
        })))
    }
}

impl<A: PackedCost, Times: LaneTimes> Blocks<A> for CostLanes<Times> {
    fn method(&self) -> Method {
        "lanes"
    }

    fn search(
        &self,
        sources: Range<u32>,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()> {
        if collector.wanted() == Wanted::Rows {
            let found = |source, target, cost: i32| collector.add(source, target, cost as u64);
            return self.lanes.list(sources, Times::extend, budget, found);
        }

        let count = self.lanes.count(sources, Times::extend, budget)?;
        collector.add_to_total(count.answers);
        for (least, greatest) in count.least.into_iter().zip(count.greatest) {
            if least < Lanes::UNREACHED {
                collector.widen_range(least as u64);
                collector.widen_range(greatest as u64);
            }
        }
        Ok(())
    }
}
