//! Fast path for one large search: a sweep of whole frontiers, which threads share.

use std::collections::VecDeque;
use std::mem::swap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::engine::answer::Collector;
use crate::engine::answer::sweep::{
    BitSet, CACHED_BYTES, CHUNK, Cell, Gathered, Sweep, each_bit, keep,
};
use crate::engine::graph::{NodeId, NodeSet};
use crate::engine::query::QueryState;
use crate::semirings::boolean::Boolean;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many cells are expanded before what they reach is marked.
const ROUND: usize = 1 << 15;
/// From how many cells on threads share a round. Few in tests, so that they reach the sharing.
const WORTH_SHARING: usize = if cfg!(test) { 2 } else { 1024 };

/// Collects the answers whose source is `source`.
pub fn collect(
    sweep: &Sweep<'_>,
    source: NodeId,
    collector: &mut Collector<Boolean>,
    budget: &Budget,
) -> Result<()> {
    let seen = if sweep.is_large {
        // From within the pool, sharing a round wakes one thread rather than two and the caller.
        let limits = budget.limits();
        rayon::scope(|_| reachable(sweep, source, &limits.budget()))?
    } else {
        reachable(sweep, source, budget)?
    };

    let words_per_state = sweep.cells_per_state() / 64;
    let mut reported = vec![0; words_per_state];
    for (row, ending) in seen
        .words
        .chunks(words_per_state)
        .zip(&sweep.view.query.endings)
    {
        let Some(ending) = ending else { continue };
        let admitted = ending.nodes().map_or(row, NodeSet::words);
        for ((targets, reached), admitted) in reported.iter_mut().zip(row).zip(admitted) {
            *targets |= reached & admitted;
        }
    }

    for (position, targets) in reported.into_iter().enumerate() {
        each_bit(position, targets, |target| {
            collector.add(source, NodeId::new(target), true);
        });
    }
    Ok(())
}

/// The state of the search.
struct Frontiers<'a> {
    sweep: &'a Sweep<'a>,
    seen: BitSet,
    /// For each query state, the cells yet to be expanded in it.
    waiting: Vec<Vec<Cell>>,
    /// The query states that have such cells.
    busy: VecDeque<QueryState>,
    shares: Vec<RoundShare>,
}

/// One thread's part of a round.
#[derive(Default)]
struct RoundShare {
    gathered: Gathered,
    /// What it reached that had not been seen when the round began.
    unseen: Vec<Cell>,
}

/// The cells that `source` reaches.
fn reachable(sweep: &Sweep<'_>, source: NodeId, budget: &Budget) -> Result<BitSet> {
    let mut search = Frontiers {
        sweep,
        seen: BitSet::new(sweep.cell_count(), budget)?,
        waiting: vec![Vec::new(); sweep.view.query.len()],
        busy: VecDeque::from([QueryState::START]),
        shares: Vec::new(),
    };
    search.seen.insert(source.get());
    search.waiting[QueryState::START].push(source.get());

    // Threads do not share the sorting, so it pays only for a graph past the outer cache too.
    let should_sort = sweep.view.graph.edge_bytes() > 16 * CACHED_BYTES;
    let mut frontier = Vec::new();
    while let Some(state) = search.busy.pop_front() {
        frontier.clear();
        swap(&mut frontier, &mut search.waiting[state]);
        if should_sort {
            sweep.sort_if_many(&mut frontier, budget)?;
        }
        for round in frontier.chunks(ROUND) {
            search.expand(round, state, budget)?;
            search.mark_reached();
        }
    }
    Ok(search.seen)
}

impl Frontiers<'_> {
    /// Leaves in the shares what some cells of one state lead to.
    fn expand(&mut self, round: &[Cell], state: QueryState, budget: &Budget) -> Result<()> {
        let threads = if self.sweep.is_large && round.len() >= WORTH_SHARING {
            rayon::current_num_threads()
        } else {
            1
        };
        if self.shares.len() < threads {
            self.shares.resize_with(threads, RoundShare::default);
        }

        let sweep = self.sweep;
        let seen = &self.seen;
        let next_chunk = AtomicUsize::new(0);
        let take_chunks = |share: &mut RoundShare, budget: &Budget| -> Result<()> {
            while let Some(cells) = round.chunks(CHUNK).nth(next_chunk.fetch_add(1, Relaxed)) {
                let count = sweep.gather::<false>(cells, state, &mut share.gathered, budget)?;
                let reached = &mut share.gathered.cells[..count];
                let unseen = keep(reached, |cell| !seen.contains(cell));
                share.unseen.extend_from_slice(&reached[..unseen]);
            }
            Ok(())
        };

        let limits = budget.limits();
        match &mut self.shares[..threads] {
            [alone] => take_chunks(alone, budget),
            several => several
                .par_iter_mut()
                .try_for_each(|share| take_chunks(share, &limits.budget())),
        }
    }

    /// Marks what the shares hold as seen, and lets what is new wait for its turn.
    fn mark_reached(&mut self) {
        let sweep = self.sweep;
        for share in &mut self.shares {
            let fresh = keep(&mut share.unseen, |cell| self.seen.insert(cell));
            for same_state in share.unseen[..fresh].chunk_by(|&a, &b| sweep.in_same_state(a, b)) {
                let state = sweep.state(same_state[0]);
                if !sweep.leads_on(state) {
                    continue;
                }
                if self.waiting[state].is_empty() {
                    self.busy.push_back(state);
                }
                self.waiting[state].extend_from_slice(same_state);
            }
            share.unseen.clear();
        }
    }
}
