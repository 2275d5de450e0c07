//! All pairs: a search from each node, spread over the threads in waves and handed on in order.
//!
//! The first sources are searched on the graph as it is. What they cost decides whether a fast path is
//! worth building for the rest, so a query that stops early or touches little never pays for one.

use std::ops::Range;
use std::sync::Mutex;

use rayon::prelude::*;

use super::bit_parallel::{self, Condensed};
use super::cost_lanes::{self, CostLanes};
use super::merged::Merged;
use super::{Collector, Moves, Search, Searchable, Summary};
use crate::engine::algebra::Semiring;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::{Budget, Limits};
use crate::support::error::Result;

/// A batch ends once it holds this many rows, so memory does not grow with the answers.
const MAX_ROWS: usize = 500_000;
/// The steps that one batch should take: enough to be worth a thread, few enough to share out evenly.
const BATCH_STEPS: u64 = 150_000;

/// The answers of some sources.
struct Batch<C> {
    answers: C,
    /// The first source not searched.
    end: u32,
    steps: u64,
}

pub fn search<A: Searchable, C: Collector>(
    view: ProductView<'_>,
    budget: &Budget,
    take: &mut dyn FnMut(C) -> Result<bool>,
) -> Result<()> {
    let nodes = view.node_count() as u32;
    let mut engine = Engine::<A> {
        view,
        limits: budget.limits(),
        idle: Mutex::default(),
        merged: None,
        blocks: None,
    };
    let (merging_cost, mut may_merge, mut may_share) =
        (Merged::cost(view), true, A::SEMIRING.is_idempotent());
    let widest = if A::SEMIRING == Semiring::Boolean {
        bit_parallel::LANES
    } else {
        cost_lanes::LANES
    };
    // A block of sources may have a row for every node each.
    let lanes = if C::KEEPS_ROWS {
        (2 * MAX_ROWS / (nodes as usize + 1)).min(widest)
    } else {
        widest
    } as u64;
    let (mut next, mut steps, mut sources_each) = (0, 0, 1);
    while next < nodes {
        let each = steps / u64::from(next.max(1));
        if may_merge && steps > merging_cost / 32 && each * u64::from(nodes - next) > merging_cost {
            (engine.merged, may_merge) = (
                budget.attempt(u64::MAX, |budget| Merged::build(view, budget))?,
                false,
            );
        }
        if may_share
            && engine.merged.is_some()
            && lanes > 1
            && each * lanes > 2 * u64::from(nodes)
            && steps > merging_cost
        {
            let trial = next..nodes.min(next + lanes as u32);
            (engine.blocks, may_share) = (
                engine.blocks_if_quicker(trial, each * lanes, budget)?,
                false,
            );
        }
        let size = if engine.blocks.is_some() {
            lanes
        } else {
            sources_each
        } as u32;
        let batches = if steps < BATCH_STEPS / 8 {
            1
        } else {
            rayon::current_num_threads() * if C::KEEPS_ROWS { 1 } else { 8 }
        };
        let ranges: Vec<_> = (next..nodes)
            .step_by(size as usize)
            .take(batches)
            .map(|first| first..nodes.min(first.saturating_add(size)))
            .collect();
        let wave: Vec<Result<Batch<C>>> = match ranges.as_slice() {
            [only] => vec![engine.batch(only.clone())],
            _ => ranges
                .par_iter()
                .with_max_len(1)
                .map(|sources| engine.batch(sources.clone()))
                .collect(),
        };
        for (sources, batch) in ranges.iter().zip(wave) {
            let batch = batch?;
            (next, steps) = (batch.end, steps + batch.steps);
            let searched = u64::from(batch.end - sources.start);
            sources_each = (searched * BATCH_STEPS / (batch.steps + 1)).clamp(1, 4 * searched);
            if !take(batch.answers)? {
                return Ok(());
            }
            if next < sources.end {
                break;
            }
        }
        budget.report_progress(next.into(), nodes.into());
        budget.check()?;
    }
    Ok(())
}

struct Engine<'a, A: Searchable> {
    view: ProductView<'a>,
    limits: &'a Limits,
    /// Searches not in use, kept for their tables.
    idle: Mutex<Vec<A::Search>>,
    merged: Option<Merged<'a>>,
    blocks: Option<Blocks>,
}

/// A way to search from a block of sources at once.
enum Blocks {
    Bits(Condensed),
    Costs(CostLanes),
}

impl Blocks {
    fn search(
        &self,
        sources: Range<u32>,
        answers: &mut impl Collector,
        budget: &Budget,
    ) -> Result<()> {
        match self {
            Self::Bits(condensed) => condensed.search(sources, answers, budget),
            Self::Costs(lanes) => lanes.search(sources, answers, budget),
        }
    }
}

impl<A: Searchable> Engine<'_, A> {
    /// The block search for this semiring, if it fits in memory and takes at most `steps` for the `trial` sources.
    fn blocks_if_quicker(
        &self,
        trial: Range<u32>,
        steps: u64,
        budget: &Budget,
    ) -> Result<Option<Blocks>> {
        let Some(merged) = &self.merged else {
            return Ok(None);
        };
        let built = budget.attempt(u64::MAX, |budget| match A::SEMIRING {
            Semiring::Boolean => Ok(Some(Blocks::Bits(Condensed::build(merged, budget)?))),
            semiring => Ok(CostLanes::build(merged, semiring, budget)?.map(Blocks::Costs)),
        })?;
        let Some(blocks) = built.flatten() else {
            return Ok(None);
        };
        Ok(budget
            .attempt(steps, |budget| {
                blocks.search(trial, &mut Summary::default(), budget)
            })?
            .map(|()| blocks))
    }

    fn batch<C: Collector>(&self, sources: Range<u32>) -> Result<Batch<C>> {
        let (budget, mut answers) = (self.limits.budget(), C::default());
        let end = match (&self.blocks, &self.merged) {
            (Some(blocks), _) => blocks
                .search(sources.clone(), &mut answers, &budget)
                .map(|()| sources.end)?,
            (_, Some(merged)) => self.one_by_one(merged, sources, &mut answers, &budget)?,
            _ => self.one_by_one(&self.view, sources, &mut answers, &budget)?,
        };
        answers.finish(A::SEMIRING);
        Ok(Batch {
            answers,
            end,
            steps: budget.spent(),
        })
    }

    fn one_by_one(
        &self,
        moves: &impl Moves,
        sources: Range<u32>,
        answers: &mut impl Collector,
        budget: &Budget,
    ) -> Result<u32> {
        let mut search = match self.idle.lock().ok().and_then(|mut idle| idle.pop()) {
            Some(search) => search,
            None => {
                let mut search = A::Search::new(moves);
                search.prepare_for_reuse(moves, budget)?;
                search
            }
        };
        let mut source = sources.start;
        while source < sources.end && answers.rows_kept() < MAX_ROWS {
            search.run(moves, NodeId::new(source), budget, |target, value| {
                answers.add(NodeId::new(source), target, A::to_natural(&value))
            })?;
            source += 1;
        }
        if let Ok(mut idle) = self.idle.lock() {
            idle.push(search);
        }
        Ok(source)
    }
}
