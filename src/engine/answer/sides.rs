//! Many pairs whose sources or targets are restricted: the search starts from the smaller side.

use std::ops::ControlFlow;

use super::kernels::{TakeCollected, collect_from};
use super::{Batch, Collector, Kernels, Strategy, Wanted, all_pairs};
use crate::engine::graph::NodeSet;
use crate::engine::query::{Guard, ProductView};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Up to so many sources are each searched as a single one would be.
const FEW_SOURCES: usize = 8;
/// Rows found backwards wait until all are there to be ordered by source. Past so many, answers
/// are common enough to stream forwards.
const MAX_HELD_ROWS: usize = 4_000_000;

/// Hands all answers to `take`, until it breaks.
pub fn collect<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    wanted: Wanted,
    budget: &Budget,
    take: &mut TakeCollected<'_, K::Algebra>,
) -> Result<Strategy> {
    if has_fewer_targets(view) {
        let inverse = view.query.inverse();
        let backwards = view.under(&inverse);
        if wanted == Wanted::Count {
            return collect_forwards(kernels, backwards, wanted, budget, take);
        }

        let hold = |budget: &Budget| hold_transposed(kernels, backwards, budget);
        if let Some((rows, strategy)) = budget.attempt(u64::MAX, hold)?.flatten() {
            // No batch follows, so it is all one whether the caller wants more.
            let _ = take(rows)?;
            return Ok(strategy);
        }
    }
    collect_forwards(kernels, view, wanted, budget, take)
}

/// Whether so many fewer nodes can end a match than start one that it pays to search backwards.
pub fn has_fewer_targets(view: ProductView<'_>) -> bool {
    let count = |guard: Guard| guard.nodes().map_or(view.node_count(), NodeSet::len);
    2 * count(view.query.targets()) < count(view.query.sources())
}

/// Searches from each node at which a match may start, in order.
pub fn collect_forwards<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    wanted: Wanted,
    budget: &Budget,
    take: &mut TakeCollected<'_, K::Algebra>,
) -> Result<Strategy> {
    let sources = view.query.sources();
    let Some(few) = sources.nodes().filter(|nodes| nodes.len() <= FEW_SOURCES) else {
        return all_pairs::collect(kernels, view, &sources, wanted, budget, take);
    };

    let mut strategy = Strategy::new();
    for source in few.iter() {
        let mut collector = Collector::new(wanted, view.reading);
        let method = collect_from(kernels, view, source, &mut collector, budget)?;
        all_pairs::note(&mut strategy, method);

        collector.sort();
        if take(collector)?.is_break() {
            break;
        }
    }
    Ok(strategy)
}

/// All rows of the inverse query, turned round and in order; `None` if they are too many.
fn hold_transposed<K: Kernels>(
    kernels: &K,
    backwards: ProductView<'_>,
    budget: &Budget,
) -> Result<Option<(Collector<K::Algebra>, Strategy)>> {
    let mut all = Collector::new(Wanted::Rows, backwards.reading);
    let strategy = collect_forwards(kernels, backwards, Wanted::Rows, budget, &mut |batch| {
        all.append(batch);
        Ok(if all.len() > MAX_HELD_ROWS {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    })?;
    if all.len() > MAX_HELD_ROWS {
        return Ok(None);
    }

    all.transpose();
    all.sort();
    Ok(Some((all, strategy)))
}
