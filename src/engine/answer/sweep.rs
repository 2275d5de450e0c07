//! Fast path for one large search in `boolean`, `tropical` or `fuzzy`. It applies once the plain search has
//! touched a good part of the graph, and the query's tables are small.
//!
//! The plain search waits for memory and mispredicts at each edge. This one takes many states at a time
//! through short loops without branches: fetch their rows, gather the matching edges, then look those up.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::queue::Queue;
use crate::engine::algebra::{PackedCost, PaperCost, Reading, Semiring};
use crate::engine::graph::{AdjacencyRows, HalfEdge, LabelId, NodeId};
use crate::engine::query::{ProductView, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many states are gathered at once: enough for their cache misses to overlap.
const CHUNK: usize = 128;
/// A longer row is first narrowed to the labels that matter.
const LONG_ROW: usize = 24;

const CACHED_BYTES: usize = 1 << 20;
/// How many states are expanded before what they reach is marked, and from how many on threads share them.
const ROUND: usize = 1 << 15;
const WORTH_SHARING: usize = if cfg!(test) { 2 } else { 1024 };
const MAX_TABLE_CELLS: usize = 1 << 20;
const MAX_PRODUCT_CELLS: usize = 1 << 28;
const NOWHERE: Cell = Cell::MAX;

/// A product state: the query state in the high bits, the node in the low.
type Cell = u32;

/// Some transitions of one state, in one direction and with no label in common.
struct Lane<'a> {
    rows: AdjacencyRows<'a>,
    is_backward: bool,
    /// For each label, the cell of node 0 in the next state. Its length is a power of two.
    next: Vec<Cell>,
    labels: Range<u32>,
}

pub struct Sweep<'a> {
    view: ProductView<'a>,
    node_bits: u32,
    /// Whether the edges are too many for the processor's cache.
    pub is_large: bool,
    /// By query state.
    lanes: Vec<Vec<Lane<'a>>>,
}

/// A thread's room for gathering. The first entries of `cells` and `units` are the steps last gathered.
#[derive(Default)]
struct Gathered {
    cells: Vec<Cell>,
    units: Vec<u64>,
    spans: Vec<Range<usize>>,
}

impl<'a> Sweep<'a> {
    /// After how many steps of the plain search this is the quicker way; `None` if it does not apply.
    pub fn pays_after(view: ProductView<'_>) -> Option<u64> {
        let cells = view
            .node_count()
            .next_power_of_two()
            .saturating_mul(view.query.len());
        let tables = view
            .query
            .transitions
            .iter()
            .map(Vec::len)
            .sum::<usize>()
            .saturating_mul(view.graph.labels.len());
        (tables <= MAX_TABLE_CELLS && cells <= MAX_PRODUCT_CELLS)
            .then_some((cells / 256 + tables / 16 + 100) as u64)
    }

    pub fn new(view: ProductView<'a>) -> Self {
        let (count, node_bits) = (
            view.graph.labels.len(),
            view.node_count().max(64).next_power_of_two().ilog2(),
        );
        let mut lanes: Vec<Vec<Lane<'a>>> = Vec::new();
        for transitions in &view.query.transitions {
            let mut own: Vec<Lane<'a>> = Vec::new();
            for transition in transitions {
                let labels = || {
                    transition
                        .labels
                        .ranges()
                        .flat_map(|range| range.start..range.end.min(count as u32))
                };
                let Some(first) = labels().next() else {
                    continue;
                };
                let is_free = |lane: &Lane<'_>| {
                    lane.is_backward == transition.backward
                        && labels().all(|label| lane.next[label as usize] == NOWHERE)
                };
                let index = own.iter().position(is_free).unwrap_or_else(|| {
                    let rows = if transition.backward {
                        &view.graph.backward
                    } else {
                        &view.graph.forward
                    }
                    .rows();
                    own.push(Lane {
                        rows,
                        is_backward: transition.backward,
                        next: vec![NOWHERE; count.next_power_of_two()],
                        labels: first..first,
                    });
                    own.len() - 1
                });
                let lane = &mut own[index];
                for label in labels() {
                    lane.next[label as usize] = transition.target.get() << node_bits;
                    lane.labels = lane.labels.start.min(label)..lane.labels.end.max(label + 1);
                }
            }
            lanes.push(own);
        }
        Self {
            view,
            node_bits,
            is_large: view.graph.edge_bytes() > CACHED_BYTES,
            lanes,
        }
    }

    /// Calls `found` once for each node that the query joins `source` to.
    pub fn reach(
        &self,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId),
    ) -> Result<()> {
        // From within the pool, sharing out a frontier wakes one thread rather than two and then the caller.
        let (words, limits) = (1 << (self.node_bits - 6), budget.limits());
        let seen = if self.is_large {
            rayon::scope(|_| self.reachable(source, &limits.budget()))
        } else {
            self.reachable(source, budget)
        }?;
        let accepting: Vec<usize> = self
            .view
            .query
            .accepting_states()
            .map(|state| state.index() * words)
            .collect();
        (0..words).for_each(|word| {
            each_bit(
                word,
                accepting
                    .iter()
                    .fold(0, |bits, start| bits | seen.0[start + word]),
                &mut |node| found(NodeId::new(node)),
            )
        });
        Ok(())
    }

    fn reachable(&self, source: NodeId, budget: &Budget) -> Result<Bits> {
        let (mut seen, limits) = (
            Bits::new(self.lanes.len() << (self.node_bits - 6), budget)?,
            budget.limits(),
        );
        seen.insert(source.get());
        // For each query state, the cells yet to be expanded in it; and the states that have some.
        let (mut waiting, mut busy, mut frontier) = (
            vec![Vec::new(); self.lanes.len()],
            VecDeque::from([0]),
            Vec::new(),
        );
        let mut shares: Vec<(Gathered, Vec<Cell>)> = Vec::new();
        waiting[0].push(source.get());
        while let Some(state) = busy.pop_front() {
            frontier.clear();
            std::mem::swap(&mut frontier, &mut waiting[state as usize]);
            // Sorting is not shared among the threads, so here it pays only for a graph past the outer cache too.
            if self.view.graph.edge_bytes() > 16 * CACHED_BYTES {
                self.sort_if_many(&mut frontier, budget)?;
            }
            for round in frontier.chunks(ROUND) {
                let threads = if self.is_large && round.len() >= WORTH_SHARING {
                    rayon::current_num_threads()
                } else {
                    1
                };
                shares.resize_with(shares.len().max(threads), Default::default);
                let next_chunk = AtomicUsize::new(0);
                let take_chunks = |(gathered, unseen): &mut (Gathered, Vec<Cell>),
                                   budget: &Budget|
                 -> Result<()> {
                    while let Some(cells) =
                        round.chunks(CHUNK).nth(next_chunk.fetch_add(1, Relaxed))
                    {
                        let count =
                            self.gather::<false>(cells, QueryState::new(state), gathered, budget)?;
                        let kept = keep(&mut gathered.cells[..count], |cell| !seen.contains(cell));
                        unseen.extend_from_slice(&gathered.cells[..kept]);
                    }
                    Ok(())
                };
                match &mut shares[..threads] {
                    [alone] => take_chunks(alone, budget),
                    several => several
                        .par_iter_mut()
                        .try_for_each(|share| take_chunks(share, &limits.budget())),
                }?;
                for (_, unseen) in &mut shares {
                    let fresh = keep(unseen, |cell| seen.insert(cell));
                    for same in unseen[..fresh].chunk_by(|a, b| (a ^ b) >> self.node_bits == 0) {
                        let next = same[0] >> self.node_bits;
                        if !self.lanes[next as usize].is_empty() {
                            busy.extend(waiting[next as usize].is_empty().then_some(next));
                            waiting[next as usize].extend_from_slice(same);
                        }
                    }
                    unseen.clear();
                }
            }
        }
        Ok(seen)
    }

    /// Calls `found` once for each node that the query joins `source` to, with its cost.
    pub fn cheapest<A: PaperCost>(
        &self,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, u64),
    ) -> Result<()> {
        let (query, words, node_bits) =
            (self.view.query, 1 << (self.node_bits - 6), self.node_bits);
        let (mut settled, mut reported) = (
            Bits::new(words * query.len(), budget)?,
            Bits::new(words, budget)?,
        );
        budget.reserve((4 * query.len()) << node_bits)?;
        // The least offer so far, shortened. It only spares the queue useless offers.
        let mut best = vec![0u32; query.len() << node_bits];
        let (mut queue, mut batch, mut cells, mut offers) =
            (Queue::new(), Vec::new(), Vec::new(), Vec::new());
        let mut gathered = Gathered::default();
        queue.push(0, source.get());
        while queue.take_least(&mut batch) {
            let cost = batch[0].0;
            cells.clear();
            cells.extend(batch.iter().map(|item| item.1));
            let current = keep(&mut cells, |cell| settled.insert(cell));
            cells.truncate(current);
            self.sort_if_many(&mut cells, budget)?;
            if cells.iter().any(|cell| (cell ^ cells[0]) >> node_bits != 0) {
                cells.sort_unstable_by_key(|cell| cell >> node_bits);
            }
            for same in cells
                .chunk_by(|a, b| (a ^ b) >> node_bits == 0)
                .flat_map(|same| same.chunks(CHUNK))
            {
                let state = QueryState::new(same[0] >> node_bits);
                if query.accepts(state) {
                    same.iter()
                        .map(|&cell| self.node(cell))
                        .filter(|&node| reported.insert(node.get()))
                        .for_each(|node| found(node, cost));
                }
                if !self.is_large {
                    // Within the cache, one pass with branches that are rarely taken is quicker than two without.
                    for (lane, &cell) in self.lanes[state]
                        .iter()
                        .flat_map(|lane| same.iter().map(move |cell| (lane, cell)))
                    {
                        let row = lane.rows.of(self.node(cell));
                        budget.spend(row.len() + 1)?;
                        lane.relax::<A>(row, cost, self.view.reading, &mut best, &mut queue);
                    }
                    continue;
                }
                let (count, mut better) =
                    (self.gather::<true>(same, state, &mut gathered, budget)?, 0);
                std::hint::black_box(
                    gathered.cells[..count]
                        .iter()
                        .fold(0, |sum, &cell| sum ^ best[cell as usize]),
                );
                offers.resize(offers.len().max(count), (0, 0));
                for (&cell, &units) in gathered.cells[..count].iter().zip(&gathered.units) {
                    let (offer, known) = (A::extend(cost, units), &mut best[cell as usize]);
                    let short = shortened(offer);
                    offers[better] = (offer, cell);
                    better += usize::from((short > *known) | (*known == 0));
                    *known = short.max(*known);
                }
                offers[..better]
                    .iter()
                    .for_each(|&(offer, cell)| queue.push(offer, cell));
            }
        }
        Ok(())
    }

    /// In order, the rows of many cells are read the way they lie in memory.
    fn sort_if_many(&self, cells: &mut Vec<Cell>, budget: &Budget) -> Result<()> {
        let words = self.lanes.len() << (self.node_bits - 6);
        if self.is_large && cells.len() > words / 4 {
            let mut sorted = Bits::new(words, budget)?;
            for cell in cells.drain(..) {
                sorted.insert(cell);
            }
            (0..)
                .zip(sorted.0)
                .for_each(|(word, bits)| each_bit(word, bits, &mut |cell| cells.push(cell)));
        }
        Ok(())
    }

    fn node(&self, cell: Cell) -> NodeId {
        NodeId::new(cell & ((1 << self.node_bits) - 1))
    }

    /// Gathers the steps out of the nodes of `cells` in `state`, and gives their number.
    #[inline]
    fn gather<const WITH_UNITS: bool>(
        &self,
        cells: &[Cell],
        state: QueryState,
        gathered: &mut Gathered,
        budget: &Budget,
    ) -> Result<usize> {
        let (reading, node_mask, mut count) = (self.view.reading, self.node(NOWHERE).get(), 0);
        for lane in &self.lanes[state] {
            let (rows, table) = (lane.rows, lane.next.as_slice());
            let Some(label_mask) = table.len().checked_sub(1) else {
                continue;
            };
            gathered.spans.clear();
            gathered.spans.extend(
                cells
                    .iter()
                    .map(|cell| rows.of(NodeId::new(cell & node_mask))),
            );
            // Looking at each first edge brings the rows into the cache together, and sorts out the many leaves.
            let (spans, mut promising) = (gathered.spans.as_mut_slice(), 0);
            for index in 0..spans.len() {
                let row = spans[index].clone();
                let is_wanted = table[rows.label(row.start).index() & label_mask] != NOWHERE;
                let useless = usize::from(!is_wanted);
                spans[promising] = row.start + useless..row.end;
                promising += usize::from(row.start + useless < row.end);
            }
            gathered.spans.truncate(promising);
            let edges = gathered
                .spans
                .iter()
                .map(|row| row.end - row.start)
                .sum::<usize>();
            budget.spend(edges + cells.len())?;
            if gathered.cells.len() < count + edges + 4 {
                gathered.cells.resize(count + edges + 4, 0);
                gathered
                    .units
                    .resize(if WITH_UNITS { gathered.cells.len() } else { 0 }, 0);
            }
            let is_partial = lane.labels.len() < self.view.graph.labels.len();
            let (all_cells, all_units) =
                (gathered.cells.as_mut_slice(), gathered.units.as_mut_slice());
            for mut row in gathered.spans.iter().cloned() {
                if is_partial && row.end - row.start > LONG_ROW {
                    row = rows.seek(row.clone(), LabelId::new(lane.labels.start))
                        ..rows.seek(row, LabelId::new(lane.labels.end));
                }
                // Four edges at a time, past the row's end if need be, so that short rows all look alike.
                loop {
                    let (cells, mut kept) = (&mut all_cells[count..count + 4], 0);
                    let units = if WITH_UNITS {
                        &mut all_units[count..count + 4]
                    } else {
                        &mut []
                    };
                    for (
                        index,
                        HalfEdge {
                            label,
                            node,
                            units: stored,
                        },
                    ) in rows.four_from(row.start).into_iter().enumerate()
                    {
                        let (next, read) = (
                            table[label.index() & label_mask],
                            if WITH_UNITS {
                                reading.edge(stored)
                            } else {
                                Some(1)
                            },
                        );
                        cells[kept & 3] = next | node.get();
                        if WITH_UNITS {
                            units[kept & 3] = read.unwrap_or(0);
                        }
                        kept += usize::from(
                            (row.start + index < row.end) & (next != NOWHERE) & read.is_some(),
                        );
                    }
                    (count, row.start) = (count + kept, row.start + 4);
                    if row.start >= row.end {
                        break;
                    }
                }
            }
        }
        Ok(count)
    }
}

impl Lane<'_> {
    /// Offers the steps of one row. It stays out of line so that its loop has the registers to itself.
    #[inline(never)]
    fn relax<A: PaperCost>(
        &self,
        row: Range<usize>,
        cost: u64,
        reading: Reading,
        best: &mut [u32],
        queue: &mut Queue<Cell>,
    ) {
        let (rows, table) = (self.rows, self.next.as_slice());
        let Some(label_mask) = table.len().checked_sub(1) else {
            return;
        };
        for HalfEdge {
            label,
            node,
            units: stored,
        } in rows.edges(row)
        {
            // `NOWHERE` lies past the end of `best`.
            let cell = table[label.index() & label_mask] | node.get();
            let Some(known) = best.get_mut(cell as usize) else {
                continue;
            };
            // Most edges fail this first test, which is no stricter than the exact one and needs no care for overflow.
            let units = if reading.weighted { stored } else { 1 };
            let roughly = if A::SEMIRING == Semiring::Fuzzy {
                cost.max(units)
            } else {
                cost.wrapping_add(units)
            };
            if roughly < u64::from(!*known) || *known == 0 {
                offer_step::<A>(cell, cost, reading.edge(stored), known, queue);
            }
        }
    }
}

#[cold]
fn offer_step<A: PaperCost>(
    cell: Cell,
    cost: u64,
    units: Option<u64>,
    known: &mut u32,
    queue: &mut Queue<Cell>,
) {
    if let Some(offer) = units
        .map(|units| A::extend(cost, units))
        .filter(|&offer| shortened(offer) > *known || *known == 0)
    {
        *known = shortened(offer);
        queue.push(offer, cell);
    }
}

/// A cost in 32 bits, complemented so that zero stands for "none yet, or too large to keep".
#[inline]
fn shortened(cost: u64) -> u32 {
    !(cost.min(u32::MAX.into()) as u32)
}

struct Bits(Vec<u64>);

impl Bits {
    fn new(words: usize, budget: &Budget) -> Result<Self> {
        budget.reserve(8 * words).map(|()| Self(vec![0; words]))
    }

    #[inline]
    fn contains(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    /// True if it was not there.
    #[inline]
    fn insert(&mut self, index: u32) -> bool {
        let (word, bit) = (&mut self.0[index as usize / 64], 1 << (index % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

/// Moves the cells that pass to the front, without a branch, and gives their number.
#[inline]
fn keep(cells: &mut [Cell], mut passes: impl FnMut(Cell) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..cells.len() {
        let cell = cells[index];
        cells[kept] = cell;
        kept += usize::from(passes(cell));
    }
    kept
}

#[inline]
fn each_bit(word: usize, mut bits: u64, visit: &mut impl FnMut(u32)) {
    while bits != 0 {
        visit(64 * word as u32 + bits.trailing_zeros());
        bits &= bits - 1;
    }
}
