//! Nodes on their way from the thread that splits rows to the one that numbers ids.

use crate::engine::graph::{Builder, KeyId, NodeId};
use crate::io::tables::rows::TextBuffer;
use crate::support::error::Result;

/// Rows whose ids have yet to be numbered.
#[derive(Debug, Default)]
pub struct NodeBatch {
    pub ids: TextBuffer,
    /// The line of each row.
    pub lines: Vec<u64>,
    /// For each field of the layout.
    pub values: Vec<FieldValues>,
}

/// The values of one field.
#[derive(Debug, Default)]
pub struct FieldValues {
    texts: TextBuffer,
    /// For each text, its row within the batch.
    rows: Vec<u32>,
}

/// Which nodes a table has listed.
#[derive(Debug, Default)]
pub struct Census {
    /// By the builder's ids. It may be shorter than their list.
    pub is_listed: Vec<bool>,
    /// How many rows had the id of an earlier one.
    pub repeats: usize,
    /// The first such id, and its line.
    pub first_repeat: Option<(NodeId, u64)>,
}

impl NodeBatch {
    /// Numbers the ids, and files the values of each field under its key.
    pub fn add_to(&self, builder: &mut Builder, keys: &[KeyId], census: &mut Census) -> Result<()> {
        let nodes = builder.nodes.intern_all(self.ids.iter())?;

        census.is_listed.resize(builder.nodes.len(), false);
        for (&node, &line) in nodes.iter().zip(&self.lines) {
            if std::mem::replace(&mut census.is_listed[node], true) {
                census.repeats += 1;
                census.first_repeat.get_or_insert((node, line));
            }
        }

        for (&key, values) in keys.iter().zip(&self.values) {
            let owners = values.rows.iter().map(|&row| nodes[row as usize]);
            let column = builder.attributes.column(key);
            column.add_all(owners.zip(values.texts.iter()))?;
        }
        Ok(())
    }
}

impl FieldValues {
    #[inline]
    pub fn push(&mut self, row: u32, text: &str) {
        self.texts.push(text);
        self.rows.push(row);
    }
}
