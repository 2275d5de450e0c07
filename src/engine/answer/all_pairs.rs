//! All pairs: a search from each node, spread over the threads in waves and handed on in order.

use std::mem::replace;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, OnceLock};

use super::kernels::TakeCollected;
use super::schedule::{MAX_ROWS, Schedule, TrialBlock, in_parallel};
use super::{Batch, Blocks, Collector, Kernels, Merged, Method, Search, Strategy, Wanted};
use crate::engine::algebra::Algebra;
use crate::engine::graph::NodeId;
use crate::engine::query::{Guard, ProductView};
use crate::support::budget::{Budget, Limits};
use crate::support::error::Result;

/// Hands the answers to `take`, until it breaks. `sources` admits every node that has any.
pub fn collect<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    sources: &Guard,
    wanted: Wanted,
    budget: &Budget,
    take: &mut TakeCollected<'_, K::Algebra>,
) -> Result<Strategy> {
    let mut schedule = Schedule::new(view, sources, wanted, kernels.block_size(wanted));
    let mut searcher = Searcher::new(kernels, view, sources, wanted, budget.limits());
    let mut strategy = Strategy::new();

    while !schedule.is_done() {
        searcher.build_fast_paths(&schedule, budget)?;
        if searcher.merged.is_some() {
            note(&mut strategy, Merged::METHOD);
        }

        for outcome in searcher.search_wave(&schedule) {
            let found = outcome?;
            note(&mut strategy, found.method);
            schedule.advance_to(found.end, found.steps);
            if take(found.answers)?.is_break() {
                return Ok(strategy);
            }
            if found.is_cut_short {
                break; // The rest of the wave would leave a gap.
            }
        }

        budget.report_progress(schedule.next_source().into(), view.node_count() as u64);
        budget.check()?;
    }

    let _: ControlFlow<()> = searcher.conclude(budget, take)?;
    Ok(strategy)
}

/// Searches batches of sources by the best method built so far. Threads share it.
struct Searcher<'a, K: Kernels> {
    kernels: &'a K,
    view: ProductView<'a>,
    sources: &'a Guard,
    wanted: Wanted,
    limits: &'a Limits,
    /// Searches not in use, kept for their tables.
    idle: Mutex<Vec<K::Search>>,
    merged: Option<Merged<'a>>,
    blocks: Option<Box<dyn Blocks<K::Algebra>>>,
    has_tried_merging: bool,
    has_tried_blocks: bool,
}

/// The answers of some sources.
struct Found<A: Algebra> {
    answers: Collector<A>,
    method: Method,
    steps: u64,
    /// The first source not searched.
    end: u32,
    /// Whether the rows grew too many before the last source of the batch.
    is_cut_short: bool,
}

/// How far a batch got, and by what.
struct Searched {
    method: Method,
    end: u32,
}

impl<'a, K: Kernels> Searcher<'a, K> {
    fn new(
        kernels: &'a K,
        view: ProductView<'a>,
        sources: &'a Guard,
        wanted: Wanted,
        limits: &'a Limits,
    ) -> Self {
        Self {
            kernels,
            view,
            sources,
            wanted,
            limits,
            idle: Mutex::default(),
            merged: None,
            blocks: None,
            has_tried_merging: false,
            has_tried_blocks: false,
        }
    }

    /// Builds each fast path once it is due. One that does not fit in memory is done without.
    fn build_fast_paths(&mut self, schedule: &Schedule, budget: &Budget) -> Result<()> {
        if schedule.should_merge() && !replace(&mut self.has_tried_merging, true) {
            let merge = |budget: &Budget| Merged::build::<K::Algebra>(self.view, budget);
            self.merged = budget.attempt(u64::MAX, merge)?;
        }
        if let Some(merged) = &self.merged
            && let Some(trial) = schedule.trial_of_blocks()
            && !replace(&mut self.has_tried_blocks, true)
        {
            self.blocks = self.blocks_if_quicker(merged, trial, budget)?;
        }
        Ok(())
    }

    fn blocks_if_quicker(
        &self,
        merged: &Merged<'_>,
        trial: TrialBlock,
        budget: &Budget,
    ) -> Result<Option<Box<dyn Blocks<K::Algebra>>>> {
        let built = budget.attempt(u64::MAX, |budget| self.kernels.blocks(merged, budget))?;
        let Some(blocks) = built.flatten() else {
            return Ok(None);
        };

        let mut discarded = Collector::new(Wanted::Count, self.view.reading);
        let search = |budget: &Budget| blocks.search(trial.sources, &mut discarded, budget);
        let is_quicker = budget.attempt(trial.steps, search)?.is_some();
        Ok(is_quicker.then_some(blocks))
    }

    /// Searches the next batches side by side, and gives them in order.
    fn search_wave(&self, schedule: &Schedule) -> Vec<Result<Found<K::Algebra>>> {
        let wave = match self.blocks {
            Some(_) => schedule.wave_of_blocks(),
            None => schedule.wave_of_batches(),
        };
        let outcomes: Vec<_> = wave.iter().map(|_| OnceLock::new()).collect();
        in_parallel(wave.len(), &|index| {
            outcomes[index].get_or_init(|| self.search_batch(wave[index].clone()));
        });
        outcomes
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .collect()
    }

    fn search_batch(&self, sources: Range<u32>) -> Result<Found<K::Algebra>> {
        let budget = self.limits.budget();
        let mut answers = Collector::new(self.wanted, self.view.reading);
        let searched = match &self.blocks {
            Some(blocks) => {
                blocks.search(sources.clone(), &mut answers, &budget)?;
                Searched {
                    method: blocks.method(),
                    end: sources.end,
                }
            }
            None => self.search_one_by_one(sources.clone(), &mut answers, &budget)?,
        };

        answers.sort();
        Ok(Found {
            answers,
            method: searched.method,
            steps: budget.spent(),
            end: searched.end,
            is_cut_short: searched.end < sources.end,
        })
    }

    fn search_one_by_one(
        &self,
        sources: Range<u32>,
        answers: &mut Collector<K::Algebra>,
        budget: &Budget,
    ) -> Result<Searched> {
        let mut search = self.idle_search(budget)?;
        let mut next = sources.start;
        while next < sources.end && answers.len() < MAX_ROWS {
            match &self.merged {
                _ if !self.sources.admits(NodeId::new(next)) => {}
                Some(merged) => search.run(merged, NodeId::new(next), answers, budget)?,
                None => search.run(&self.view, NodeId::new(next), answers, budget)?,
            }
            next += 1;
        }

        let method = search.method();
        if let Ok(mut idle) = self.idle.lock() {
            idle.push(search);
        }
        Ok(Searched { method, end: next })
    }

    fn idle_search(&self, budget: &Budget) -> Result<K::Search> {
        if let Some(search) = self.idle.lock().ok().and_then(|mut idle| idle.pop()) {
            return Ok(search);
        }
        let mut search = self.kernels.search(self.view);
        search.prepare_for_reuse(self.view, budget)?;
        Ok(search)
    }

    /// Hands on what the blocks put off.
    fn conclude(
        &self,
        budget: &Budget,
        take: &mut TakeCollected<'_, K::Algebra>,
    ) -> Result<ControlFlow<()>> {
        let mut answers = Collector::new(self.wanted, self.view.reading);
        if let (Some(blocks), Some(merged)) = (&self.blocks, &self.merged) {
            blocks.conclude(merged, &mut answers, budget)?;
        }
        take(answers)
    }
}

/// Adds a method to a strategy, unless it is there.
pub fn note(strategy: &mut Strategy, method: Method) {
    if !strategy.contains(&method) {
        strategy.push(method);
    }
}
