//! Adding and removing nodes, and setting their attributes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Context, Editor, Nodes, Warning};
use crate::engine::graph::{KIND_KEY, Record};
use crate::support::error::{ErrorKind, Result};

/// What came of describing a node.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeChange {
    /// The graph had no such node.
    Added,
    /// The node has other attributes than it had.
    Updated,
    /// The node was there, and had those values.
    Unchanged,
}

/// What came of removing some nodes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Removal {
    /// How many nodes went.
    pub nodes: usize,
    /// How many edges went with them.
    pub edges: usize,
    /// What there is to point out, such as a kind that no node has.
    pub warnings: Vec<Warning>,
}

impl Editor {
    /// Adds the node with exactly this id if it is new, and gives it values in place of those it
    /// had for the same keys.
    ///
    /// A key that comes twice has both values, and one with only the empty value is taken away.
    /// A value of `kind` is split at `|` and `;`.
    ///
    /// ```
    /// use rpq::{Graph, Limits};
    ///
    /// let mut editor = Graph::from_edges([("D1", "binds", "G1", "1")])?.edit();
    /// editor.set_node("D1", &[("name", "Alphamab"), ("kind", "Drug")])?;
    ///
    /// let graph = editor.graph(&Limits::default())?;
    /// assert_eq!(graph.node("Alphamab")?.id(), "D1");
    /// # Ok::<(), rpq::Error>(())
    /// ```
    pub fn set_node(&mut self, id: &str, attributes: &[(&str, &str)]) -> Result<NodeChange> {
        let changes = record(attributes)?;
        let draft = Arc::make_mut(&mut self.0);
        let is_new = draft.add_node(id)?;
        let is_changed = draft.set_attributes(id, changes)?;
        Ok(match (is_new, is_changed) {
            (true, _) => NodeChange::Added,
            (false, true) => NodeChange::Updated,
            (false, false) => NodeChange::Unchanged,
        })
    }

    /// Removes the node with exactly this id, and says how many edges went with it; `None` if
    /// there is no such node.
    pub fn remove_node(&mut self, id: &str) -> Option<usize> {
        Arc::make_mut(&mut self.0).remove_node(id)
    }

    /// Removes some nodes with their edges, all of them or, on an error, none. It indexes the
    /// earlier edits first.
    pub fn remove_nodes(&mut self, nodes: &Nodes, context: &Context) -> Result<Removal> {
        let graph = self.graph(&context.limits)?;
        let members = graph.members(nodes, context)?;

        let budget = context.limits.budget();
        let mut edited = graph.edit();
        let mut edges = 0;
        for id in &members.nodes {
            let removed = edited.remove_node(id).unwrap_or(0);
            budget.spend(32 + 8 * removed)?;
            edges += removed;
        }

        *self = edited;
        Ok(Removal {
            nodes: members.nodes.len(),
            edges,
            warnings: members.warnings,
        })
    }

    /// The values of each key at the node with exactly this id, as the edits so far leave them.
    pub fn attributes(&self, id: &str) -> Option<BTreeMap<String, Vec<String>>> {
        self.0.attributes(id)
    }

    /// The keys and values that only the pending edits may have.
    pub(crate) fn pending_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.new_attributes()
    }
}

fn record(attributes: &[(&str, &str)]) -> Result<Record> {
    let mut record = Record::new();
    for &(key, value) in attributes {
        let parts: Vec<&str> = match key {
            "" => return Err(ErrorKind::Usage.error("a key cannot be empty")),
            "id" => return Err(ErrorKind::Usage.error("a node's `id` cannot be set")),
            KIND_KEY => value.split(['|', ';']).map(str::trim).collect(),
            _ => vec![value],
        };

        let values = record.entry(key.into()).or_default();
        for part in parts {
            if !part.is_empty() && !values.iter().any(|known| known == part) {
                values.push(part.into());
            }
        }
    }
    Ok(record)
}
