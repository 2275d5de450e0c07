//! Which sources to search next, on how many threads, and when a fast path starts to pay.
//!
//! The first sources are searched on the graph as it is. What they cost decides whether a fast path
//! is worth building for the rest, so a query that stops early or touches little never pays for one.

use std::ops::Range;

use rayon::prelude::*;

use super::{Merged, Wanted};
use crate::engine::graph::NodeId;
use crate::engine::query::{Guard, ProductView};

/// A batch ends once it holds this many rows, so memory does not grow with the answers.
pub const MAX_ROWS: usize = 500_000;
/// The steps that one batch should take: enough to be worth a thread, few enough to share evenly.
const BATCH_STEPS: u64 = 150_000;

/// The progress of a search from every node at which a match may start.
pub struct Schedule {
    wanted: Wanted,
    node_count: u32,
    /// Those nodes, in order; `None` if they are all.
    starts: Option<Vec<u32>>,
    merging_cost: u64,
    /// How many sources a search of a block takes.
    block_size: u32,
    /// The first source not yet searched.
    next_source: u32,
    /// What the sources before it took.
    steps: u64,
    /// How many sources make a batch, when they are searched one by one.
    batch_size: u32,
}

/// A first block, and the steps that its sources would take one by one.
pub struct TrialBlock {
    pub sources: Range<u32>,
    pub steps: u64,
}

impl Schedule {
    pub fn new(
        view: ProductView<'_>,
        sources: &Guard,
        wanted: Wanted,
        max_block_size: usize,
    ) -> Self {
        let block_size = match wanted {
            // Each source of a block may have a row for every node.
            Wanted::Rows => max_block_size.min(2 * MAX_ROWS / (view.node_count() + 1)),
            Wanted::Count => max_block_size,
        };
        let starts = sources
            .nodes()
            .map(|nodes| nodes.iter().map(NodeId::get).collect());
        Self {
            starts,
            wanted,
            node_count: view.node_count() as u32,
            merging_cost: Merged::cost(view),
            block_size: block_size as u32,
            next_source: 0,
            steps: 0,
            batch_size: 1,
        }
    }

    /// The first source not yet searched.
    pub fn next_source(&self) -> u32 {
        self.next_source
    }

    pub fn is_done(&self) -> bool {
        self.next_source >= self.node_count
    }

    /// Whether the sources to come look dearer than merging the edges, on enough evidence.
    pub fn should_merge(&self) -> bool {
        let sources_left = self.starts_among(self.next_source..self.node_count);
        self.steps > self.merging_cost / 32
            && self.steps_per_source().saturating_mul(sources_left) > self.merging_cost
    }

    /// A trial of blocks, once the sources of one would together pass over the graph several times.
    pub fn trial_of_blocks(&self) -> Option<TrialBlock> {
        let sources = self.block_from(self.next_source);
        let starts = self.starts_among(sources.clone());
        let steps = self.steps_per_source() * starts;
        let is_promising = self.block_size > 1
            && steps > 2 * u64::from(self.node_count)
            && self.steps > self.merging_cost;
        is_promising.then_some(TrialBlock { sources, steps })
    }

    /// The sources of the next batches, to be searched one by one.
    pub fn wave_of_batches(&self) -> Vec<Range<u32>> {
        self.wave(|first| first..self.after_starts(first, self.batch_size))
    }

    /// The sources of the next blocks.
    pub fn wave_of_blocks(&self) -> Vec<Range<u32>> {
        self.wave(|first| self.block_from(first))
    }

    /// Notes that the sources before `end` are searched, the latest of them in so many steps.
    pub fn advance_to(&mut self, end: u32, steps: u64) {
        let searched = self.starts_among(self.next_source..end).max(1);
        let fitting = (searched * BATCH_STEPS / (steps + 1)).clamp(1, 4 * searched);
        self.batch_size = u32::try_from(fitting).unwrap_or(u32::MAX);
        self.next_source = end;
        self.steps += steps;
    }

    fn steps_per_source(&self) -> u64 {
        self.steps / self.starts_among(0..self.next_source).max(1)
    }

    fn wave(&self, batch_from: impl Fn(u32) -> Range<u32>) -> Vec<Range<u32>> {
        let batches = match self.wanted {
            _ if self.steps < BATCH_STEPS / 8 => 1,
            Wanted::Rows => rayon::current_num_threads(),
            Wanted::Count => 8 * rayon::current_num_threads(),
        };

        let mut wave = Vec::new();
        let mut first = self.next_source;
        while first < self.node_count && wave.len() < batches {
            let batch = batch_from(first);
            first = batch.end;
            wave.push(batch);
        }
        wave
    }

    /// The consecutive nodes from the first start at or after `node`.
    fn block_from(&self, node: u32) -> Range<u32> {
        // A block is never empty, even when no start is left.
        let first = self.after_starts(node, 0).min(self.node_count - 1);
        first..self.node_count.min(first.saturating_add(self.block_size))
    }

    /// The start that follows `count` others from `node` on, or else the end of all nodes.
    fn after_starts(&self, node: u32, count: u32) -> u32 {
        let Some(starts) = &self.starts else {
            return self.node_count.min(node.saturating_add(count));
        };
        let earlier = starts.partition_point(|&start| start < node);
        let next = starts.get(earlier + count as usize);
        next.copied().unwrap_or(self.node_count)
    }

    fn starts_among(&self, nodes: Range<u32>) -> u64 {
        let Some(starts) = &self.starts else {
            return nodes.len() as u64;
        };
        let before = |node| starts.partition_point(|&start| start < node);
        (before(nodes.end) - before(nodes.start)) as u64
    }
}

/// Calls `task` with each number below `count`, on the pool's threads if there are several.
///
/// It is not generic, so that rayon's machinery is compiled once rather than for each semiring.
pub fn in_parallel(count: usize, task: &(dyn Fn(usize) + Sync)) {
    if count == 1 {
        task(0);
    } else {
        (0..count).into_par_iter().with_max_len(1).for_each(task);
    }
}
