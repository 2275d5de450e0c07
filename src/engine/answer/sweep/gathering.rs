//! The steps out of many cells at once, found without a branch that depends on an edge.

use std::ops::Range;

use super::tables::{LabelTable, NOWHERE};
use super::{Cell, Sweep};
use crate::engine::graph::LabelId;
use crate::engine::query::QueryState;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many cells are gathered at once: enough for their cache misses to overlap.
pub const CHUNK: usize = 128;

/// A longer row is first narrowed to the labels that matter.
const LONG_ROW: usize = 24;

/// A thread's room for gathering. The steps last gathered come first in `cells` and `units`.
#[derive(Default)]
pub struct Gathered {
    pub cells: Vec<Cell>,
    pub units: Vec<u64>,
    /// The edges to look at.
    rows: Vec<Range<usize>>,
}

impl Sweep<'_> {
    /// Gathers the steps out of `cells`, which are all in `state`, and gives their number.
    ///
    /// Without units, every edge is taken to be present.
    #[inline]
    pub fn gather<const WITH_UNITS: bool>(
        &self,
        cells: &[Cell],
        state: QueryState,
        gathered: &mut Gathered,
        budget: &Budget,
    ) -> Result<usize> {
        let mut count = 0;
        for table in &self.tables[state] {
            self.fetch_rows(cells, table, &mut gathered.rows);
            let edges: usize = gathered.rows.iter().map(|row| row.end - row.start).sum();
            budget.spend(edges + cells.len())?;

            // Edges are written four at a time, so up to that many may follow the last.
            let room = count + edges + 4;
            if gathered.cells.len() < room {
                gathered.cells.resize(room, 0);
                if WITH_UNITS {
                    gathered.units.resize(room, 0);
                }
            }
            count = self.gather_rows::<WITH_UNITS>(table, gathered, count);
        }
        Ok(count)
    }

    /// Looking at each first edge brings the rows into the cache together, and sorts out the many
    /// leaves.
    #[inline(always)]
    fn fetch_rows(&self, cells: &[Cell], table: &LabelTable<'_>, rows: &mut Vec<Range<usize>>) {
        let edges = table.rows;
        let next = table.next.as_slice();
        rows.clear();
        let Some(label_mask) = next.len().checked_sub(1) else {
            return;
        };
        let nodes = cells.iter().map(|&cell| self.node(cell));
        match table.leaving.nodes() {
            None => rows.extend(nodes.map(|node| edges.of(node))),
            Some(admitted) => rows.extend(nodes.map(|node| {
                let row = edges.of(node);
                row.start..row.start + row.len() * usize::from(admitted.contains(node))
            })),
        }

        let fetched = rows.as_mut_slice();
        let mut promising = 0;
        for index in 0..fetched.len() {
            let row = fetched[index].clone();
            let is_useless = next[edges.label(row.start).index() & label_mask] == NOWHERE;
            let start = row.start + usize::from(is_useless);
            fetched[promising] = start..row.end;
            promising += usize::from(start < row.end);
        }
        rows.truncate(promising);
    }

    /// Adds the steps of the fetched rows to the `count` already gathered, and gives their total.
    #[inline(always)]
    fn gather_rows<const WITH_UNITS: bool>(
        &self,
        table: &LabelTable<'_>,
        gathered: &mut Gathered,
        mut count: usize,
    ) -> usize {
        let reading = self.view.reading;
        let edges = table.rows;
        let next = table.next.as_slice();
        // Masking by this spares each look-up its bounds check.
        let Some(label_mask) = next.len().checked_sub(1) else {
            return count;
        };
        let is_partial = table.labels.len() < self.view.graph.labels.len();
        let all_cells = gathered.cells.as_mut_slice();
        let all_units = gathered.units.as_mut_slice();

        for mut row in gathered.rows.iter().cloned() {
            if is_partial && row.end - row.start > LONG_ROW {
                let start = edges.seek(row.clone(), LabelId::new(table.labels.start));
                let end = edges.seek(row, LabelId::new(table.labels.end));
                row = start..end;
            }

            // Four edges at a time, past the row's end if need be, so that short rows look alike.
            loop {
                let cells = &mut all_cells[count..count + 4];
                let units = if WITH_UNITS {
                    &mut all_units[count..count + 4]
                } else {
                    &mut []
                };

                let mut kept = 0;
                let four = edges.four_from(row.start);
                for (index, edge) in four.into_iter().enumerate() {
                    let first_cell = next[edge.label.index() & label_mask];
                    let mut is_step = (row.start + index < row.end) & (first_cell != NOWHERE);
                    cells[kept & 3] = first_cell | edge.node.get();
                    if WITH_UNITS {
                        let read = reading.edge(edge.units);
                        units[kept & 3] = read.unwrap_or(0);
                        is_step &= read.is_some();
                    }
                    kept += usize::from(is_step);
                }

                count += kept;
                row.start += 4;
                if row.start >= row.end {
                    break;
                }
            }
        }
        count
    }
}

/// Moves the cells that pass to the front, without a branch, and gives their number.
#[inline]
pub fn keep(cells: &mut [Cell], mut passes: impl FnMut(Cell) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..cells.len() {
        let cell = cells[index];
        cells[kept] = cell;
        kept += usize::from(passes(cell));
    }
    kept
}
