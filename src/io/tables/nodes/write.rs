//! Writes a graph's nodes as a table that loads back with the same attributes.

use std::borrow::Cow;
use std::io::Write;

use super::heading::{Heading, Mark};
use crate::engine::graph::{Column, IndexedGraph, KIND_KEY, NAME_KEY, NodeId};
use crate::io::reading::{KIND_SEPARATORS, is_missing_number, is_number};
use crate::io::tables::write::{guarded, needs_quotes};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How the values of one key are written.
struct Output<'a> {
    key: &'a str,
    column: Option<&'a Column>,
    shape: WrittenShape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum WrittenShape {
    /// One cell, with semicolons between the values.
    List,
    /// A cell for each value, under so many equal headings.
    Cells(usize),
}

/// Writes a header and a row for each node.
pub fn write(
    graph: &IndexedGraph,
    separator: u8,
    out: &mut dyn Write,
    budget: &Budget,
) -> Result<()> {
    // Names and kinds are always there, so that no `label` or `type` is taken for them.
    let attributes = &graph.attributes;
    let others = attributes
        .keys()
        .filter(|&key| key != NAME_KEY && key != KIND_KEY);
    let keys = [NAME_KEY, KIND_KEY].into_iter().chain(others);
    let outputs: Vec<Output<'_>> = keys
        .map(|key| Output::new(key, attributes.column(key)))
        .collect();

    let separator = char::from(separator);
    let mut row = String::from("id");
    for output in &outputs {
        for _ in 0..output.width() {
            row.push(separator);
            push_cell(&output.heading(), &mut row);
        }
    }
    writeln!(out, "{row}")?;

    for node in NodeId::all(graph.nodes.len()) {
        budget.spend(16 * outputs.len())?;
        row.clear();
        push_cell(graph.nodes.get(node), &mut row);
        for output in &outputs {
            output.push_cells(node, separator, &mut row);
        }
        writeln!(out, "{row}")?;
    }
    Ok(())
}

/// Whether a text starts as the tables that [`write`] writes do.
pub fn is_saved_start(text: &str) -> bool {
    let header = text.lines().next().unwrap_or("");
    let mut keys = header
        .split([',', '\t'])
        .map(|cell| cell.split(':').next().unwrap_or(""));

    keys.next() == Some("id")
        && keys.next() == Some(NAME_KEY)
        && keys.find(|&key| key != NAME_KEY) == Some(KIND_KEY)
}

impl<'a> Output<'a> {
    fn new(key: &'a str, column: Option<&'a Column>) -> Self {
        let most_values = column.map_or(1, most_values);
        let can_be_listed = |value: &str| {
            !value.is_empty()
                && value.trim() == value
                && !value.ends_with('\\')
                && !value.contains(KIND_SEPARATORS)
        };
        let wants_list = most_values > 1 || key == KIND_KEY;
        let is_list = wants_list && column.is_none_or(|it| it.distinct_values().all(can_be_listed));

        let shape = if is_list {
            WrittenShape::List
        } else {
            WrittenShape::Cells(most_values)
        };
        Self { key, column, shape }
    }

    fn width(&self) -> usize {
        match self.shape {
            WrittenShape::List => 1,
            WrittenShape::Cells(count) => count,
        }
    }

    /// The key, with a type where it would otherwise be read as something else.
    fn heading(&self) -> String {
        let key = self.key;
        let is_marked_number = |value: &str| value.contains(',') && is_number(value);
        let mut values = self.column.into_iter().flat_map(Column::distinct_values);
        let needs_type = key == KIND_KEY
            || Heading::new(key).mark != Mark::Nothing
            || values.any(is_marked_number);

        match self.shape {
            WrittenShape::List if key == KIND_KEY => key.into(),
            WrittenShape::List => format!("{key}:string[]"),
            WrittenShape::Cells(_) if needs_type => {
                format!("{key}:string")
            }
            WrittenShape::Cells(_) => key.into(),
        }
    }

    fn push_cells(&self, node: NodeId, separator: char, row: &mut String) {
        let mut values = self.column.into_iter().flat_map(|it| it.values(node));
        for _ in 0..self.width() {
            row.push(separator);
            let Some(first) = values.next() else {
                continue;
            };
            let mut cell = Cow::from(first);
            if self.shape == WrittenShape::List {
                for value in values.by_ref() {
                    cell.to_mut().extend([";", value]);
                }
            }
            push_cell(&cell, row);
        }
    }
}

/// The most values that one node has, and at least 1.
fn most_values(column: &Column) -> usize {
    let owners: Vec<NodeId> = column.entries().map(|(node, _)| node).collect();
    let counts = owners.chunk_by(|a, b| a == b).map(<[NodeId]>::len);
    counts.max().unwrap_or(1)
}

fn push_cell(text: &str, row: &mut String) {
    // A negative number is no formula.
    let is_digits = |rest: &str| rest.bytes().all(|it| it.is_ascii_digit() || it == b'.');
    let cell = match text.strip_prefix('-') {
        Some(rest) if !rest.is_empty() && is_digits(rest) => text.into(),
        _ => guarded(text),
    };

    if needs_quotes(&cell) || is_missing_number(&cell) || cell.contains([',', '"', '\n', '\r']) {
        row.push('"');
        row.push_str(&cell.replace('"', "\"\""));
        row.push('"');
    } else {
        row.push_str(&cell);
    }
}
