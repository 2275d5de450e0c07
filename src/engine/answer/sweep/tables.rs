//! The query as tables from a label to the next state, and product states as single numbers.

use std::ops::Range;

use super::{BitSet, each_bit};
use crate::engine::answer::{Method, Moves, Place};
use crate::engine::graph::{AdjacencyRows, NodeId};
use crate::engine::query::{Guard, ProductView, QueryState, QueryTransition};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// About what the processor's inner caches hold.
pub const CACHED_BYTES: usize = 1 << 20;

const MAX_TABLE_CELLS: usize = 1 << 20;
const MAX_PRODUCT_CELLS: usize = 1 << 28;

/// A product state: the query state in the high bits, the node in the low.
pub type Cell = u32;

/// Where a label leads that the query does not allow. It lies past every cell.
pub(super) const NOWHERE: Cell = Cell::MAX;

/// A product made ready for large searches.
pub struct Sweep<'a> {
    pub view: ProductView<'a>,
    /// Whether the edges are too many for the processor's cache.
    pub is_large: bool,
    node_bits: u32,
    /// By query state.
    pub(super) tables: Vec<Vec<LabelTable<'a>>>,
}

/// Some transitions of one state, in one direction, with one guard and with no label in common.
pub(super) struct LabelTable<'a> {
    pub rows: AdjacencyRows<'a>,
    /// For each label, the cell of node 0 in the next state. Its length is a power of two.
    pub next: Vec<Cell>,
    /// No label outside these leads anywhere.
    pub labels: Range<u32>,
    /// The nodes that they may leave.
    pub leaving: Guard,
    is_backward: bool,
}

impl<'a> Sweep<'a> {
    /// Its name in a strategy.
    pub const METHOD: Method = "sweep";

    /// After how many steps of the plain search a sweep is quicker; `None` if it does not apply.
    pub fn pays_after(view: ProductView<'_>) -> Option<u64> {
        let cells_per_state = view.node_count().next_power_of_two();
        let product_cells = cells_per_state.saturating_mul(view.query.len());
        let transitions: usize = view.query.transitions.iter().map(Vec::len).sum();
        let table_cells = transitions.saturating_mul(view.graph.labels.len());

        let mut all = view.query.transitions.iter().flatten();
        let applies = table_cells <= MAX_TABLE_CELLS
            && product_cells <= MAX_PRODUCT_CELLS
            && all.all(|transition| transition.reaching.is_open());
        applies.then(|| (product_cells / 256 + table_cells / 16 + 100) as u64)
    }

    pub fn new(view: ProductView<'a>) -> Self {
        let mut sweep = Self {
            view,
            is_large: view.graph.edge_bytes() > CACHED_BYTES,
            node_bits: view.node_count().max(64).next_power_of_two().ilog2(),
            tables: Vec::new(),
        };
        for transitions in &view.query.transitions {
            let mut tables = Vec::new();
            for transition in transitions {
                sweep.enter(transition, &mut tables);
            }
            sweep.tables.push(tables);
        }
        sweep
    }

    /// How many cells each query state has: a multiple of 64, and no fewer than the nodes.
    #[inline]
    pub fn cells_per_state(&self) -> usize {
        1 << self.node_bits
    }

    #[inline]
    pub fn cell_count(&self) -> usize {
        self.tables.len() << self.node_bits
    }

    #[inline]
    pub fn node(&self, cell: Cell) -> NodeId {
        NodeId::new(cell & ((1 << self.node_bits) - 1))
    }

    #[inline]
    pub fn state(&self, cell: Cell) -> QueryState {
        QueryState::new(cell >> self.node_bits)
    }

    #[inline]
    pub fn in_same_state(&self, a: Cell, b: Cell) -> bool {
        (a ^ b) >> self.node_bits == 0
    }

    /// Whether any label leads on from a query state.
    #[inline]
    pub fn leads_on(&self, state: QueryState) -> bool {
        !self.tables[state].is_empty()
    }

    /// In order, the rows of many cells are read the way they lie in memory.
    pub fn sort_if_many(&self, cells: &mut Vec<Cell>, budget: &Budget) -> Result<()> {
        if !self.is_large || cells.len() <= self.cell_count() / 256 {
            return Ok(());
        }
        let mut sorted = BitSet::new(self.cell_count(), budget)?;
        for cell in cells.drain(..) {
            sorted.insert(cell);
        }
        for (position, bits) in sorted.words.into_iter().enumerate() {
            each_bit(position, bits, |cell| cells.push(cell));
        }
        Ok(())
    }

    /// Writes a transition into the first of a state's tables that has room for it.
    fn enter(&self, transition: &QueryTransition, tables: &mut Vec<LabelTable<'a>>) {
        let label_count = self.view.graph.labels.len() as u32;
        let labels = || {
            let ranges = transition.labels.ranges();
            ranges.flat_map(|range| range.start..range.end.min(label_count))
        };
        let Some(first_label) = labels().next() else {
            return;
        };

        let has_room = |table: &LabelTable<'_>| {
            table.is_backward == transition.backward
                && table.leaving == transition.leaving
                && labels().all(|label| table.next[label as usize] == NOWHERE)
        };
        let position = tables.iter().position(has_room).unwrap_or(tables.len());
        if position == tables.len() {
            tables.push(self.empty_table(transition, first_label));
        }

        let table = &mut tables[position];
        for label in labels() {
            table.next[label as usize] = transition.target.get() << self.node_bits;
            table.labels.start = table.labels.start.min(label);
            table.labels.end = table.labels.end.max(label + 1);
        }
    }

    fn empty_table(&self, transition: &QueryTransition, first_label: u32) -> LabelTable<'a> {
        let graph = self.view.graph;
        let adjacency = if transition.backward {
            &graph.backward
        } else {
            &graph.forward
        };
        LabelTable {
            rows: adjacency.rows(),
            next: vec![NOWHERE; graph.labels.len().next_power_of_two()],
            labels: first_label..first_label,
            leaving: transition.leaving.clone(),
            is_backward: transition.backward,
        }
    }
}

/// Every edge of a row is looked up, which is the quickest way while the graph is in the cache.
impl Moves for Sweep<'_> {
    #[inline(always)]
    fn view(&self) -> &ProductView<'_> {
        &self.view
    }

    #[inline(always)]
    fn each(&self, place: Place, mut visit: impl FnMut(Place, u64)) -> usize {
        let reading = self.view.reading;
        let mut work = 1;
        for table in &self.tables[place.state] {
            if !table.leaving.admits(place.node) {
                continue;
            }
            let row = table.rows.of(place.node);
            work += row.len();
            for edge in table.rows.edges(row) {
                let first_cell = table.next[edge.label];
                if first_cell != NOWHERE
                    && let Some(units) = reading.edge(edge.units)
                {
                    let node = edge.node;
                    let state = self.state(first_cell);
                    visit(Place { node, state }, units);
                }
            }
        }
        work
    }
}
