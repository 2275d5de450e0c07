//! A value for each (node, query state), at a cost that follows what a search touches.

use hashbrown::HashMap;

use super::QueryState;
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A hash table while few states are touched, then an array. Untouched states hold `T::default()`,
/// which should be all zero bytes: the system then hands out the array without writing it.
#[derive(Debug)]
pub struct StateMap<T> {
    nodes: u64,
    cells: u64,
    sparse: HashMap<u64, T>,
    dense: Vec<T>,
}

impl<T: Copy + Default> StateMap<T> {
    pub fn new(nodes: usize, states: usize) -> Self {
        Self {
            nodes: nodes as u64,
            cells: nodes as u64 * states as u64,
            sparse: HashMap::new(),
            dense: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, node: NodeId, state: QueryState) -> T {
        let cell = self.cell(node, state);
        self.dense
            .get(cell as usize)
            .copied()
            .unwrap_or_else(|| self.sparse.get(&cell).copied().unwrap_or_default())
    }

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
        if self.sparse.len() as u64 > self.cells / 256 {
            self.make_dense(budget)
        } else {
            Ok(())
        }
    }

    /// Moves to the array now if it is small, for a map that serves many searches.
    pub fn prepare_for_reuse(&mut self, budget: &Budget) -> Result<()> {
        if self.cells <= 1 << 24 {
            self.make_dense(budget)
        } else {
            Ok(())
        }
    }

    /// Forgets everything, given the states that were touched and a further row in which their nodes may be.
    #[inline]
    pub fn clear(
        &mut self,
        touched: impl Iterator<Item = (NodeId, QueryState)>,
        also: Option<QueryState>,
    ) {
        if self.dense.is_empty() {
            self.sparse = HashMap::new();
        } else {
            for (node, state) in touched {
                *self.slot(node, state) = T::default();
                if let Some(row) = also {
                    *self.slot(node, row) = T::default();
                }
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
