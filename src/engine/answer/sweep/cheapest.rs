//! Dijkstra's method as a sweep, for costs of one machine word.
//!
//! It shares its queue with [`Dijkstra`](crate::engine::dijkstra::Dijkstra) but not its loop, which
//! settles one place and makes one offer at a time. This one settles all cells of a cost together,
//! so that their cache misses overlap, and its labels are half as wide and only filter the offers.

use std::hint::black_box;
use std::marker::PhantomData;
use std::ops::Range;

use super::tables::LabelTable;
use super::{BitSet, CHUNK, Cell, Gathered, Sweep, keep};
use crate::engine::algebra::{PackedCost, Reading};
use crate::engine::answer::Collector;
use crate::engine::dijkstra::{Entry, Queue, RadixQueue};
use crate::engine::graph::NodeId;
use crate::engine::query::QueryState;
use crate::support::budget::Budget;
use crate::support::error::Result;

impl Sweep<'_> {
    /// Collects the answers whose source is `source`.
    pub fn cheapest<A: PackedCost>(
        &self,
        source: NodeId,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()> {
        let mut front = SweepState::<A>::new(self, source, budget)?;
        let mut reported = BitSet::new(self.cells_per_state(), budget)?;
        let mut cells = Vec::new();

        while let Some(cost) = front.settle_cheapest(&mut cells, budget)? {
            let by_state = cells.chunk_by(|&a, &b| self.in_same_state(a, b));
            for chunk in by_state.flat_map(|same_state| same_state.chunks(CHUNK)) {
                let state = self.state(chunk[0]);
                if let Some(ending) = self.view.query.ending(state) {
                    for node in chunk.iter().map(|&cell| self.node(cell)) {
                        if ending.admits(node) && reported.insert(node.get()) {
                            collector.add(source, node, cost);
                        }
                    }
                }

                if self.is_large {
                    front.expand_together(chunk, state, cost, budget)?;
                } else {
                    front.expand_in_turn(chunk, state, cost, budget)?;
                }
            }
        }
        Ok(())
    }
}

/// The state of the search.
struct SweepState<'a, A> {
    sweep: &'a Sweep<'a>,
    settled: BitSet,
    /// For each cell its least offer so far, [`shortened`]. It only spares the queue useless offers.
    labels: Vec<u32>,
    queue: RadixQueue<u64, Cell>,
    gathered: Gathered,
    offers: Vec<Entry<u64, Cell>>,
    algebra: PhantomData<A>,
}

impl<'a, A: PackedCost> SweepState<'a, A> {
    fn new(sweep: &'a Sweep<'a>, source: NodeId, budget: &Budget) -> Result<Self> {
        let settled = BitSet::new(sweep.cell_count(), budget)?;
        budget.reserve(4 * sweep.cell_count())?;
        let mut queue = RadixQueue::default();
        queue.push(Entry {
            cost: 0,
            place: source.get(),
        });

        Ok(Self {
            sweep,
            settled,
            labels: vec![0; sweep.cell_count()],
            queue,
            gathered: Gathered::default(),
            offers: Vec::new(),
            algebra: PhantomData,
        })
    }

    /// Gives the least cost in the queue, and in `cells` those that it settles, by query state.
    #[inline(always)]
    fn settle_cheapest(&mut self, cells: &mut Vec<Cell>, budget: &Budget) -> Result<Option<u64>> {
        let sweep = self.sweep;
        let entries = self.queue.pop_all_least();
        let Some(&Entry { cost, .. }) = entries.as_slice().first() else {
            return Ok(None);
        };
        cells.clear();
        cells.extend(entries.map(|entry| entry.place));

        let fresh = keep(cells, |cell| self.settled.insert(cell));
        cells.truncate(fresh);

        sweep.sort_if_many(cells, budget)?;
        if !cells
            .iter()
            .all(|&cell| sweep.in_same_state(cell, cells[0]))
        {
            cells.sort_unstable_by_key(|&cell| sweep.state(cell));
        }
        Ok(Some(cost))
    }

    /// For a graph beyond the cache: gathers all steps, then offers them without a branch.
    #[inline(always)]
    fn expand_together(
        &mut self,
        cells: &[Cell],
        state: QueryState,
        cost: u64,
        budget: &Budget,
    ) -> Result<()> {
        let reading = self.sweep.view.reading;
        let count = self
            .sweep
            .gather::<true>(cells, state, &mut self.gathered, budget)?;
        let targets = &self.gathered.cells[..count];
        let labels = self.labels.as_mut_slice();

        // Reading the labels first lets their cache misses overlap.
        black_box(
            targets
                .iter()
                .fold(0, |sum, &cell| sum ^ labels[cell as usize]),
        );

        if self.offers.len() < count {
            self.offers.resize(count, Entry { cost: 0, place: 0 });
        }
        let offers = self.offers.as_mut_slice();
        let mut useful = 0;
        for (&cell, &units) in targets.iter().zip(&self.gathered.units) {
            let offer = A::extend(cost, reading.lift::<A>(units));
            let label = &mut labels[cell as usize];
            offers[useful] = Entry {
                cost: offer,
                place: cell,
            };
            useful += usize::from(may_improve(offer, *label));
            *label = shortened(offer).max(*label);
        }

        for &offer in &offers[..useful] {
            self.queue.push(offer);
        }
        Ok(())
    }

    /// Within the cache, one pass with branches that are rarely taken beats two without.
    #[inline(always)]
    fn expand_in_turn(
        &mut self,
        cells: &[Cell],
        state: QueryState,
        cost: u64,
        budget: &Budget,
    ) -> Result<()> {
        let sweep = self.sweep;
        let reading = sweep.view.reading;
        for table in &sweep.tables[state] {
            for &cell in cells {
                let node = sweep.node(cell);
                if !table.leaving.admits(node) {
                    continue;
                }
                let row = table.rows.of(node);
                budget.spend(row.len() + 1)?;
                offer_row::<A>(table, row, cost, reading, &mut self.labels, &mut self.queue);
            }
        }
        Ok(())
    }
}

/// Offers the steps of one row. It stays out of line so that its loop has the registers to itself.
#[inline(never)]
fn offer_row<A: PackedCost>(
    table: &LabelTable<'_>,
    row: Range<usize>,
    cost: u64,
    reading: Reading,
    labels: &mut [u32],
    queue: &mut RadixQueue<u64, Cell>,
) {
    let next = table.next.as_slice();
    let Some(label_mask) = next.len().checked_sub(1) else {
        return;
    };

    for edge in table.rows.edges(row) {
        let cell = next[edge.label.index() & label_mask] | edge.node.get();
        let Some(label) = labels.get_mut(cell as usize) else {
            continue; // The query does not allow this edge.
        };

        // Most edges fail this first test, which is no stricter than the exact one.
        let units = if reading.weighted { edge.units } else { 1 };
        let at_least = A::extend_at_least(cost, reading.scale.edge(units));
        if at_least < u64::from(!*label) || *label == 0 {
            let step = reading
                .edge(edge.units)
                .map(|units| reading.lift::<A>(units));
            offer_step::<A>(cell, cost, step, label, queue);
        }
    }
}

#[cold]
fn offer_step<A: PackedCost>(
    cell: Cell,
    cost: u64,
    step: Option<u64>,
    label: &mut u32,
    queue: &mut RadixQueue<u64, Cell>,
) {
    let Some(step) = step else {
        return;
    };
    let offer = A::extend(cost, step);
    if may_improve(offer, *label) {
        *label = shortened(offer);
        queue.push(Entry {
            cost: offer,
            place: cell,
        });
    }
}

/// A cost in 32 bits, complemented so that zero stands for "none yet, or too large to keep".
#[inline]
fn shortened(cost: u64) -> u32 {
    !(cost.min(u32::MAX.into()) as u32)
}

#[inline]
fn may_improve(offer: u64, label: u32) -> bool {
    (shortened(offer) > label) | (label == 0)
}
