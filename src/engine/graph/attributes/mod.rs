//! What is known of the nodes besides their ids: names, kinds and other attributes.
//!
//! Each key has a [`Column`], in which a node has any number of values, all of them text. A graph
//! without attributes has no columns, and pays nothing.

mod builder;
mod column;
mod directory;
mod numbers;
#[cfg(test)]
mod tests;
mod texts;

use std::sync::OnceLock;

use directory::Directory;

pub use builder::{AttributesBuilder, KeyId};
pub use column::Column;
pub use numbers::Numbers;
pub use texts::Texts;

use super::NodeId;

/// The key of a node's name.
pub const NAME_KEY: &str = "name";
/// The key of a node's kinds.
pub const KIND_KEY: &str = "kind";

/// The attributes of all nodes of one graph.
#[derive(Debug, Default)]
pub struct Attributes {
    /// In byte order of their keys, which are distinct.
    columns: Vec<Column>,
    /// Made when a name is first looked up.
    by_name: OnceLock<Directory>,
}

impl Attributes {
    /// `None` unless the keys are distinct and in byte order.
    pub fn new(columns: Vec<Column>) -> Option<Self> {
        let is_sorted = columns.is_sorted_by(|a, b| a.key < b.key);
        is_sorted.then(|| Self::of_sorted(columns))
    }

    /// Whether there is no key at all.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// A column for each key, in byte order of the keys. A column may have no values.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The keys in byte order, `name` and `kind` among them.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.key.as_str())
    }

    /// The column of exactly this key.
    pub fn column(&self, key: &str) -> Option<&Column> {
        let columns = &self.columns;
        let place = columns.binary_search_by(|column| column.key.as_str().cmp(key));
        Some(&columns[place.ok()?])
    }

    /// The values of `key` at `node`, in the order in which they were given.
    pub fn values<'a>(
        &'a self,
        key: &str,
        node: NodeId,
    ) -> impl Iterator<Item = &'a str> + use<'a> {
        let column = self.column(key).into_iter();
        column.flat_map(move |column| column.values(node))
    }

    /// Whether some node has a name.
    pub fn has_names(&self) -> bool {
        self.column(NAME_KEY).is_some_and(|names| !names.is_empty())
    }

    /// Whether some node has a kind.
    pub fn has_kinds(&self) -> bool {
        self.column(KIND_KEY).is_some_and(|kinds| !kinds.is_empty())
    }

    /// The name that `node` is shown by: its first.
    pub fn name(&self, node: NodeId) -> Option<&str> {
        self.values(NAME_KEY, node).next()
    }

    /// The nodes that have exactly this name, in order.
    pub fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = NodeId> {
        self.column(NAME_KEY).into_iter().flat_map(move |names| {
            let directory = self.by_name.get_or_init(|| Directory::of(names));
            directory.owners(names, name)
        })
    }

    /// The kinds of `node`.
    pub fn kinds(&self, node: NodeId) -> impl Iterator<Item = &str> {
        self.values(KIND_KEY, node)
    }

    /// How many bytes it holds.
    pub fn size(&self) -> usize {
        self.columns.iter().map(Column::size).sum()
    }

    fn of_sorted(columns: Vec<Column>) -> Self {
        Self {
            columns,
            by_name: OnceLock::new(),
        }
    }
}
