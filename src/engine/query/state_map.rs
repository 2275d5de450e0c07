//! A value for each (node, query state), at a cost that follows what a search touches.

use hashbrown::HashMap;

use super::QueryState;
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The array pays once more than one cell in this many is touched.
const CELLS_PER_TOUCH: u64 = 256;
/// Up to this size, a map that serves many searches is an array from the start.
const MAX_EAGER_CELLS: u64 = 1 << 24;

/// A hash table while few states are touched, then an array. Untouched states hold `T::default()`.
/// If `T` is a plain number or a `bool`, the system hands out the array without writing it.
#[derive(Debug)]
pub struct StateMap<T> {
    nodes: u64,
    cells: u64,
    sparse: HashMap<u64, T>,
    dense: Vec<T>,
}

impl<T: Copy + Default> StateMap<T> {
    /// A map with nothing touched, which takes no memory yet.
    pub fn new(nodes: usize, states: usize) -> Self {
        Self {
            nodes: nodes as u64,
            cells: nodes as u64 * states as u64,
            sparse: HashMap::new(),
            dense: Vec::new(),
        }
    }

    /// The value at a state of the product.
    #[inline]
    pub fn get(&self, node: NodeId, state: QueryState) -> T {
        let cell = self.cell(node, state);
        match self.dense.get(cell as usize) {
            Some(&value) => value,
            None => self.sparse.get(&cell).copied().unwrap_or_default(),
        }
    }

    /// The place of the value at a state of the product, which is thereby touched.
    #[inline]
    pub fn slot(&mut self, node: NodeId, state: QueryState) -> &mut T {
        let cell = self.cell(node, state);
        match self.dense.get_mut(cell as usize) {
            Some(slot) => slot,
            None => sparse_slot(&mut self.sparse, cell),
        }
    }

    /// Moves to the array once the search has shown that it is large; call it between steps.
    #[inline]
    pub fn adapt(&mut self, budget: &Budget) -> Result<()> {
        if self.sparse.len() as u64 > self.cells / CELLS_PER_TOUCH {
            self.make_dense(budget)
        } else {
            Ok(())
        }
    }

    /// Moves to the array now if it is small, for a map that serves many searches.
    pub fn prepare_for_reuse(&mut self, budget: &Budget) -> Result<()> {
        if self.cells <= MAX_EAGER_CELLS {
            self.make_dense(budget)
        } else {
            Ok(())
        }
    }

    /// Forgets everything, given the states that were touched. Their nodes may `also` have been
    /// touched in one further row.
    #[inline]
    pub fn clear(
        &mut self,
        touched: impl Iterator<Item = (NodeId, QueryState)>,
        also: Option<QueryState>,
    ) {
        if self.dense.is_empty() {
            self.sparse = HashMap::new();
            return;
        }
        for (node, state) in touched {
            *self.slot(node, state) = T::default();
            if let Some(row) = also {
                *self.slot(node, row) = T::default();
            }
        }
    }

    #[cold]
    fn make_dense(&mut self, budget: &Budget) -> Result<()> {
        budget.reserve((self.cells as usize).saturating_mul(size_of::<T>()))?;
        self.dense = vec![T::default(); self.cells as usize];
        for (cell, value) in std::mem::take(&mut self.sparse) {
            self.dense[cell as usize] = value;
        }
        Ok(())
    }

    #[inline]
    fn cell(&self, node: NodeId, state: QueryState) -> u64 {
        u64::from(state.get()) * self.nodes + u64::from(node.get())
    }
}

/// Kept out of line so that the array's path stays a few instructions.
#[inline(never)]
fn sparse_slot<T: Default>(sparse: &mut HashMap<u64, T>, cell: u64) -> &mut T {
    sparse.entry(cell).or_default()
}
