//! Values by the nodes of some variables, with no allocation for each.

use std::hash::{BuildHasher, Hasher};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::Variable;
use crate::engine::algebra::Algebra;
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An index that has this many times more room than rows is quicker to replace than to clear.
const MAX_SLACK: usize = 64;

/// Rows in the order of their arrival, each with its own nodes for the columns.
pub struct RowTable<A: Algebra> {
    columns: Vec<Variable>,
    /// The nodes of all rows, one row after another.
    nodes: Vec<NodeId>,
    values: Vec<A::Value>,
    index: HashTable<usize>,
    hasher: DefaultHashBuilder,
    /// Roughly what long values hold besides their own size.
    heap_bytes: usize,
}

impl<A: Algebra> RowTable<A> {
    pub fn new(columns: Vec<Variable>) -> Self {
        Self {
            columns,
            nodes: Vec::new(),
            values: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            heap_bytes: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// About how much memory the rows take.
    pub fn bytes(&self) -> usize {
        let row = size_of::<A::Value>() + 2 * size_of::<usize>();
        size_of_val(&*self.nodes) + self.len() * row + self.heap_bytes
    }

    /// The value of the row that agrees with `binding`.
    #[inline]
    pub fn get(&self, binding: &[NodeId]) -> Option<&A::Value> {
        let row = self.find(self.hash(binding), binding)?;
        Some(&self.values[row])
    }

    /// Adds `value` to the row that agrees with `binding`, which is made if there is none.
    #[inline]
    pub fn add(&mut self, binding: &[NodeId], value: A::Value, budget: &Budget) -> Result<()> {
        let hash = self.hash(binding);
        if let Some(row) = self.find(hash, binding) {
            self.values[row] = A::plus(&self.values[row], &value);
            return Ok(());
        }

        if self.len() == self.values.capacity() {
            budget.reserve(self.bytes())?;
        }
        let row = self.len();
        let width = self.columns.len();
        let key = self.columns.iter().map(|&column| binding[column]);
        self.nodes.extend(key);
        self.heap_bytes += heap_bytes::<A>(&value);
        self.values.push(value);

        self.index.insert_unique(hash, row, |&row| {
            let key = &self.nodes[row * width..][..width];
            hash_of(&self.hasher, key.iter().copied())
        });
        Ok(())
    }

    /// Binds the columns as in a row, and gives its value.
    #[inline]
    pub fn load(&self, row: usize, binding: &mut [NodeId]) -> &A::Value {
        for (&column, &node) in self.columns.iter().zip(self.key(row)) {
            binding[column] = node;
        }
        &self.values[row]
    }

    /// Replaces `rows` with the numbers of all rows, in the order of their nodes.
    pub fn sort_into(&self, rows: &mut Vec<usize>) {
        rows.clear();
        rows.extend(0..self.len());
        match self.columns.len() {
            1 => rows.sort_unstable_by_key(|&row| self.nodes[row]),
            _ => rows.sort_unstable_by_key(|&row| self.key(row)),
        }
    }

    pub fn clear(&mut self) {
        if self.index.capacity() > MAX_SLACK * (self.len() + MAX_SLACK) {
            self.index = HashTable::new();
        }
        self.index.clear();
        self.nodes.clear();
        self.values.clear();
        self.heap_bytes = 0;
    }

    #[inline]
    fn key(&self, row: usize) -> &[NodeId] {
        let width = self.columns.len();
        &self.nodes[row * width..][..width]
    }

    #[inline]
    fn hash(&self, binding: &[NodeId]) -> u64 {
        let key = self.columns.iter().map(|&column| binding[column]);
        hash_of(&self.hasher, key)
    }

    #[inline]
    fn find(&self, hash: u64, binding: &[NodeId]) -> Option<usize> {
        let agrees = |&row: &usize| {
            let mut cells = self.columns.iter().zip(self.key(row));
            cells.all(|(&column, &node)| binding[column] == node)
        };
        self.index.find(hash, agrees).copied()
    }
}

/// Roughly what a value holds besides its own size: a word for each operation that it takes.
#[inline]
pub fn heap_bytes<A: Algebra>(value: &A::Value) -> usize {
    A::effort(value).saturating_sub(1) * size_of::<u64>()
}

#[inline]
fn hash_of(hasher: &DefaultHashBuilder, nodes: impl Iterator<Item = NodeId>) -> u64 {
    let mut state = hasher.build_hasher();
    for node in nodes {
        state.write_u32(node.get());
    }
    state.finish()
}
