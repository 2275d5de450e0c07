//! The names that programs get beside ids, where the graph has names.
//!
//! A presenter only gives a column its usual key, such as `source`, and fills it with
//! [`cells::node`](super::cells::node). The page adds `source_name` after the other columns.

use serde_json::Value;

use super::{Cell, Column};
use crate::library::Spelling;

/// The key of each column that holds nodes, and that of its twin.
const KEYS: [(&str, &str); 5] = [
    ("source", "source_name"),
    ("target", "target_name"),
    ("node", "name"),
    ("path", "path_names"),
    ("pairs", "pair_names"),
];

/// Knows the names of one command's nodes, and which columns of its open table have twins.
#[derive(Default)]
pub struct Twins {
    /// One for each graph with names that the command is about.
    spellings: Vec<Spelling>,
    /// The places of the open table's columns that hold nodes.
    places: Vec<usize>,
}

impl Twins {
    /// Takes names from this graph too, if it has any.
    pub fn learn(&mut self, spelling: &Spelling) {
        if spelling.named.is_some() {
            self.spellings.push(spelling.clone());
        }
    }

    /// The key of the twin that a column has, if it has one.
    pub fn key(&self, column: Column<'_>) -> Option<&'static str> {
        let (_, twin) = KEYS.into_iter().find(|&(key, _)| column.key == Some(key))?;
        (!self.spellings.is_empty()).then_some(twin)
    }

    /// Opens a table, and gives its columns followed by their twins.
    pub fn columns<'c>(&mut self, columns: &[Column<'c>]) -> Vec<Column<'c>> {
        self.places.clear();
        let mut all = columns.to_vec();
        for (place, &column) in columns.iter().enumerate() {
            if let Some(key) = self.key(column) {
                self.places.push(place);
                all.push(Column::for_programs(key));
            }
        }
        all
    }

    /// Whether the open table has no twins.
    #[inline]
    pub fn are_none(&self) -> bool {
        self.places.is_empty()
    }

    /// The cells of a row of the open table, followed by their twins.
    pub fn row<'c>(&'c self, cells: &[Cell<'c>]) -> Vec<Cell<'c>> {
        let twins = self.places.iter().map(|&place| self.cell(&cells[place]));
        cells.iter().cloned().chain(twins).collect()
    }

    /// The name of the node in a cell, or the names of its list of nodes.
    pub fn cell(&self, ids: &Cell<'_>) -> Cell<'_> {
        match ids {
            Cell::Text(id) => self.name(id).map_or_else(Cell::null, Cell::text),
            Cell::Rich { json, .. } => Cell::rich(self.text(json), self.json(json)),
            _ => Cell::null(),
        }
    }

    fn name(&self, id: &str) -> Option<&str> {
        let mut spellings = self.spellings.iter();
        spellings.find_map(|spelling| spelling.name_of(id))
    }

    fn json(&self, ids: &Value) -> Value {
        match ids {
            Value::String(id) => self.name(id).into(),
            Value::Array(items) => items.iter().map(|item| self.json(item)).collect(),
            _ => Value::Null,
        }
    }

    /// For CSV, where the id stands in for a missing name.
    fn text(&self, ids: &Value) -> String {
        match ids {
            Value::String(id) => self.name(id).unwrap_or(id).into(),
            Value::Array(items) => {
                let texts: Vec<String> = items.iter().map(|item| self.text(item)).collect();
                let is_nested = items.first().is_some_and(Value::is_array);
                texts.join(if is_nested { ", " } else { " → " })
            }
            _ => String::new(),
        }
    }
}
