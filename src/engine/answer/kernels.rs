//! The searches that a semiring names, and the choice among them by the ends that are fixed.

use std::ops::{ControlFlow, Range};

use super::searches::{self, ErasedSearches};
use super::sweep::Sweep;
use super::{
    Answers, Batch, Collector, Cutoff, Ends, Merged, Method, Moves, Strategy, Summary, Take,
    Wanted, ranking, sides,
};
use crate::engine::algebra::Algebra;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The searches that suit one semiring. Whatever has them has [`Answers`].
pub trait Kernels: Sync {
    type Algebra: Algebra;
    type Search: Search<Self::Algebra>;

    /// The name of [`Self::between`].
    const BETWEEN: Method;

    /// The plain search from one node, whose cost follows what it touches.
    fn search(&self, view: ProductView<'_>) -> Self::Search;

    /// The weight of one pair; zero if it is no answer.
    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<<Self::Algebra as Algebra>::Value>;

    /// A search from one node that is known to be large, and that a [`Sweep`] could serve.
    fn search_widely(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        collector: &mut Collector<Self::Algebra>,
        budget: &Budget,
    ) -> Result<Method> {
        let mut search = self.search(view);
        search.prepare_for_reuse(view, budget)?;
        search.run(&view, source, collector, budget)?;
        Ok(search.method())
    }

    /// How many sources one search of [`Self::blocks`] takes; 1 if there is no such search.
    fn block_size(&self, _wanted: Wanted) -> usize {
        1
    }

    /// A search from many sources at once, if this product allows one.
    fn blocks(
        &self,
        _merged: &Merged<'_>,
        _budget: &Budget,
    ) -> Result<Option<Box<dyn Blocks<Self::Algebra>>>> {
        Ok(None)
    }
}

/// A search from one node. It keeps its tables between runs, and is not run again once it fails.
pub trait Search<A: Algebra>: Send {
    /// The name of the method that its runs have used.
    fn method(&self) -> Method;

    /// Sets up what pays only for much work.
    fn prepare_for_reuse(&mut self, view: ProductView<'_>, budget: &Budget) -> Result<()>;

    /// Collects the answers whose source is `source`.
    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()>;
}

/// A search from a block of consecutive sources at once, which threads share.
pub trait Blocks<A: Algebra>: Sync {
    /// The name of the method.
    fn method(&self) -> Method;

    /// Collects the answers of up to [`Kernels::block_size`] sources.
    fn search(
        &self,
        sources: Range<u32>,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()>;

    /// Does what was put off until all blocks had been searched.
    fn conclude(
        &self,
        _merged: &Merged<'_>,
        _collector: &mut Collector<A>,
        _budget: &Budget,
    ) -> Result<()> {
        Ok(())
    }
}

/// Receives the answers of some sources, in order, and says whether to search on.
pub(super) type TakeCollected<'a, A> = dyn FnMut(Collector<A>) -> Result<ControlFlow<()>> + 'a;

impl<K: Kernels> Answers for K {
    fn list(
        &self,
        view: ProductView<'_>,
        ends: Ends,
        budget: &Budget,
        take: &mut Take<'_>,
    ) -> Result<Strategy> {
        let mut hand_over = |batch: Collector<K::Algebra>| take(&batch);
        collect(self, view, ends, Wanted::Rows, budget, &mut hand_over)
    }

    fn count(&self, view: ProductView<'_>, ends: Ends, budget: &Budget) -> Result<Summary> {
        let mut all = Collector::new(Wanted::Count, view.reading);
        let mut absorb = |batch| {
            all.absorb(batch);
            Ok(ControlFlow::Continue(()))
        };
        let strategy = collect(self, view, ends, Wanted::Count, budget, &mut absorb)?;
        Ok(all.summary(strategy))
    }

    fn rank(
        &self,
        view: ProductView<'_>,
        ends: Ends,
        cutoff: Cutoff<'_>,
        budget: &Budget,
    ) -> Result<Box<dyn Batch>> {
        Ok(Box::new(ranking::rank(self, view, ends, cutoff, budget)?))
    }

    fn searches<'a>(&'a self, view: ProductView<'a>) -> Box<dyn ErasedSearches + 'a> {
        searches::erased(self, view)
    }
}

/// Hands the answers with these ends to `take`, until it breaks.
pub(super) fn collect<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    ends: Ends,
    wanted: Wanted,
    budget: &Budget,
    take: &mut TakeCollected<'_, K::Algebra>,
) -> Result<Strategy> {
    let mut collector = Collector::new(wanted, view.reading);
    let method = match (ends.source, ends.target) {
        (None, None) => return sides::collect(kernels, view, wanted, budget, take),
        (Some(source), None) => collect_from(kernels, view, source, &mut collector, budget)?,
        (None, Some(target)) => {
            let inverse = view.query.inverse();
            let backwards = view.under(&inverse);
            let method = collect_from(kernels, backwards, target, &mut collector, budget)?;
            collector.transpose();
            method
        }
        (Some(source), Some(target)) => {
            let value = kernels.between(view, source, target, budget)?;
            if value != K::Algebra::zero() {
                collector.add(source, target, value);
            }
            K::BETWEEN
        }
    };

    collector.sort();
    // No batch follows, so it is all one whether the caller wants more.
    let _ = take(collector)?;
    Ok(vec![method])
}

/// Tries the plain search, and turns to the wide one once that would have been quicker.
pub(super) fn collect_from<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    source: NodeId,
    collector: &mut Collector<K::Algebra>,
    budget: &Budget,
) -> Result<Method> {
    let mut search_plainly = |budget: &Budget| {
        let mut search = kernels.search(view);
        search.run(&view, source, collector, budget)?;
        Ok(search.method())
    };
    let Some(steps) = Sweep::pays_after(view) else {
        return search_plainly(budget);
    };
    if let Some(method) = budget.attempt(steps, search_plainly)? {
        return Ok(method);
    }

    *collector = Collector::new(collector.wanted(), view.reading);
    kernels.search_widely(view, source, collector, budget)
}
