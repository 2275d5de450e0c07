//! `node`, and `remove` for nodes.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::{Cell, Column, Page, Tone};
use crate::library::NodeChange;
use crate::support::error::Result;
use crate::support::text::{counted, spell_node};

/// A node as `node` has left it.
pub struct Described {
    pub id: String,
    pub attributes: BTreeMap<String, Vec<String>>,
    pub change: NodeChange,
}

impl Described {
    /// A row for each of the node's values; or that it was added, which a slip may have done.
    pub fn show(&self, page: &mut Page<'_>) -> Result<()> {
        self.fields(page)?;
        let id = spell_node(&self.id);
        if self.change == NodeChange::Added {
            let status = format!("Added {id} as a new node; `remove {id}` takes it back.");
            return page.say(Tone::Status, &status);
        }

        page.table(None, &["key", "value"].map(Column::for_people))?;
        page.row(&[Cell::text("id"), Cell::text(&self.id)])?;
        for (key, values) in &self.attributes {
            for value in values {
                page.row(&[Cell::text(key), Cell::text(value)])?;
            }
        }
        Ok(())
    }

    /// Says what setting the attributes did.
    pub fn confirm(&self, page: &mut Page<'_>) -> Result<()> {
        let id = spell_node(&self.id);
        let echo = match self.change {
            NodeChange::Added => format!("Added the node {id}."),
            NodeChange::Updated => format!("Changed the node {id}."),
            NodeChange::Unchanged => format!("The node {id} has those values already."),
        };
        page.say(Tone::Echo, &echo)?;
        self.fields(page)
    }

    fn fields(&self, page: &mut Page<'_>) -> Result<()> {
        let mut attributes = Map::new();
        for (key, values) in &self.attributes {
            let value = match values.as_slice() {
                [only] => Value::from(only.as_str()),
                several => Value::from(several),
            };
            attributes.insert(key.clone(), value);
        }
        page.field("node", self.id.as_str())?;
        page.field("attributes", attributes)?;
        page.field("added", self.change == NodeChange::Added)
    }
}

/// `remove`, of so many nodes with so many edges.
pub fn removed(nodes: usize, edges: usize, page: &mut Page<'_>) -> Result<()> {
    let echo = format!(
        "Removed {} and {}.",
        counted(nodes, "node"),
        counted(edges, "edge")
    );
    page.say(Tone::Echo, &echo)?;
    page.field("removed", edges)?;
    page.field("removed_nodes", nodes)
}
