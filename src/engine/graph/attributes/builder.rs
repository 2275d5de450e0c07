//! Collects attributes in any order, and packs them into columns.

use hashbrown::HashSet;
use rayon::prelude::*;

use super::texts::TextsBuilder;
use super::{Attributes, Column, Numbers};
use crate::engine::graph::{NameInterner, NodeId};
use crate::support::budget::Budget;
use crate::support::error::{ErrorKind, Result};
use crate::support::id::define_id;

/// With so many distinct values, a column in which hardly any repeats gives up its dictionary.
const TRIAL_VALUES: usize = 1 << 15;
/// Below this many nodes a second thread costs more than it saves.
const PARALLEL_FROM: usize = 20_000;
/// A number that no value has as its code.
const NO_CODE: u32 = u32::MAX;

define_id! {
    /// A key of one [`AttributesBuilder`].
    pub struct KeyId;
}

/// The attributes of a graph being read, by the node ids of its builder.
#[derive(Debug, Clone, Default)]
pub struct AttributesBuilder {
    keys: NameInterner<KeyId>,
    columns: Vec<ColumnBuilder>,
}

impl AttributesBuilder {
    /// The id of `key`, which from here on is a key of the graph, with or without values.
    pub fn key(&mut self, key: &str) -> Result<KeyId> {
        let id = self.keys.intern(key)?;
        self.columns.resize_with(self.keys.len(), Default::default);
        Ok(id)
    }

    /// The column of a key.
    pub fn column(&mut self, key: KeyId) -> &mut ColumnBuilder {
        &mut self.columns[key.index()]
    }

    /// All columns, by the index of their [`KeyId`], for filling them side by side.
    pub fn columns(&mut self) -> &mut [ColumnBuilder] {
        &mut self.columns
    }

    /// Gives `node` one more value of `key`.
    pub fn add(&mut self, node: NodeId, key: &str, value: &str) -> Result<()> {
        let key = self.key(key)?;
        self.column(key).add(node, value)
    }

    /// Adds the keys of a graph, and the values of those nodes that `renumber` has an id for.
    pub fn copy(
        &mut self,
        attributes: &Attributes,
        renumber: &dyn Fn(NodeId) -> Option<NodeId>,
        budget: &Budget,
    ) -> Result<()> {
        for column in attributes.columns() {
            let key = self.key(&column.key)?;
            for (node, value) in column.entries() {
                budget.spend(4)?;
                if let Some(node) = renumber(node) {
                    self.column(key).add(node, value)?;
                }
            }
        }
        Ok(())
    }

    /// The attributes, with each node's id replaced by its rank.
    pub(in crate::engine::graph) fn finish(self, ranks: &[u32]) -> Attributes {
        let mut keyed: Vec<(&str, ColumnBuilder)> = self.keys.iter().zip(self.columns).collect();
        keyed.sort_unstable_by_key(|&(key, _)| key);

        let finish = |(key, column): (&str, ColumnBuilder)| column.finish(key, ranks);
        let columns = if ranks.len() < PARALLEL_FROM {
            keyed.into_iter().map(finish).collect()
        } else {
            keyed.into_par_iter().map(finish).collect()
        };
        Attributes::of_sorted(columns)
    }
}

/// The values of one key so far. A value that a node is given twice counts once.
#[derive(Debug, Clone, Default)]
pub struct ColumnBuilder {
    owners: Vec<NodeId>,
    codes: Vec<u32>,
    values: Values,
}

impl ColumnBuilder {
    /// Gives `node` one more value.
    #[inline]
    pub fn add(&mut self, node: NodeId, value: &str) -> Result<()> {
        let code = self.values.code(value, self.codes.len())?;
        self.push(node, code)
    }

    /// Gives each node one more value.
    pub fn add_all<'a>(&mut self, entries: impl Iterator<Item = (NodeId, &'a str)>) -> Result<()> {
        for (node, value) in entries {
            self.add(node, value)?;
        }
        Ok(())
    }

    #[inline]
    fn push(&mut self, node: NodeId, code: u32) -> Result<()> {
        if self.codes.len() + 1 >= NO_CODE as usize {
            return Err(ErrorKind::Limit.error("an attribute passes the limit of 4 billion values"));
        }
        self.owners.push(node);
        self.codes.push(code);
        Ok(())
    }

    fn finish(self, key: &str, ranks: &[u32]) -> Column {
        let entries = self.by_node(ranks);
        let mut owners = Vec::with_capacity(entries.len());
        let mut codes = Vec::with_capacity(entries.len());
        let mut seen = HashSet::new();
        for of_node in entries.chunk_by(|a, b| a.node == b.node) {
            seen.clear();
            for entry in of_node {
                if of_node.len() == 1 || seen.insert(self.values.get(entry.code)) {
                    owners.push(entry.node);
                    codes.push(entry.code);
                }
            }
            seen.shrink_to(64);
        }

        // Numbered by first use, the values that do not repeat need no codes.
        let mut texts = TextsBuilder::default();
        let mut positions = vec![NO_CODE; self.values.len()];
        for code in &mut codes {
            let position = &mut positions[*code as usize];
            if *position == NO_CODE {
                *position = texts.push(self.values.get(*code));
            }
            *code = *position;
        }
        Column {
            key: key.into(),
            owners: Numbers::pack(&owners),
            codes: Numbers::pack(&codes),
            texts: texts.finish(),
        }
    }

    /// The entries by the rank of their node, and within a node as they came.
    fn by_node(&self, ranks: &[u32]) -> Vec<CodedValue> {
        let entries = self.owners.iter().zip(&self.codes);
        let entries = entries.map(|(owner, &code)| CodedValue {
            node: ranks[owner.index()],
            code,
        });

        // A counting sort passes over all nodes, which a graph of many rare keys cannot afford.
        if self.codes.len() < ranks.len() / 16 {
            let mut sorted: Vec<CodedValue> = entries.collect();
            sorted.sort_by_key(|entry| entry.node);
            return sorted;
        }

        let mut next_free = vec![0_u32; ranks.len() + 1];
        for entry in entries.clone() {
            next_free[entry.node as usize + 1] += 1;
        }
        for node in 0..ranks.len() {
            next_free[node + 1] += next_free[node];
        }
        let mut sorted = vec![CodedValue::default(); self.codes.len()];
        for entry in entries {
            let place = &mut next_free[entry.node as usize];
            sorted[*place as usize] = entry;
            *place += 1;
        }
        sorted
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct CodedValue {
    node: u32,
    code: u32,
}

/// The values of a column, numbered as they come.
#[derive(Debug, Clone)]
enum Values {
    /// Equal values share a code.
    Dictionary(NameInterner),
    /// Each value has a code of its own, which spares looking it up.
    Listed { text: Vec<u8>, offsets: Vec<usize> },
}

impl Default for Values {
    fn default() -> Self {
        Self::Dictionary(NameInterner::default())
    }
}

impl Values {
    fn len(&self) -> usize {
        match self {
            Self::Dictionary(values) => values.len(),
            Self::Listed { offsets, .. } => offsets.len() - 1,
        }
    }

    #[inline]
    fn get(&self, code: u32) -> &[u8] {
        match self {
            Self::Dictionary(values) => values.bytes(code),
            Self::Listed { text, offsets } => {
                &text[offsets[code as usize]..offsets[code as usize + 1]]
            }
        }
    }

    /// A code for `value`, in a column that has so many entries.
    #[inline]
    fn code(&mut self, value: &str, entries: usize) -> Result<u32> {
        match self {
            Self::Dictionary(values) => {
                let code = values.intern(value)?;
                if values.len() == TRIAL_VALUES && entries < TRIAL_VALUES + TRIAL_VALUES / 8 {
                    *self = Self::listing(values);
                }
                Ok(code)
            }
            Self::Listed { text, offsets } => {
                text.extend_from_slice(value.as_bytes());
                offsets.push(text.len());
                Ok((offsets.len() - 2) as u32)
            }
        }
    }

    #[cold]
    fn listing(values: &NameInterner) -> Self {
        let mut text = Vec::new();
        let mut offsets = vec![0];
        for value in values.iter() {
            text.extend_from_slice(value.as_bytes());
            offsets.push(text.len());
        }
        Self::Listed { text, offsets }
    }
}
