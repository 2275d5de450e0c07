//! The edits of nodes: adding and removing them, and setting their attributes.

use std::collections::BTreeMap;

use hashbrown::{HashMap, HashSet};

use super::Draft;
use crate::engine::graph::{Builder, Edge, NAME_KEY, NodeId};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The values of each of a node's keys.
pub type Record = BTreeMap<String, Vec<String>>;

/// How a draft's nodes differ from those of its indexed graph, new ids apart.
#[derive(Debug, Clone, Default)]
pub(super) struct NodeEdits {
    /// All attributes of each node that was changed or removed, in place of the indexed ones.
    records: HashMap<NodeId, Record>,
    /// The nodes of `records`, by each of their names.
    by_name: HashMap<String, HashSet<NodeId>>,
    /// Every key that was given a value, since a key outlives its values.
    keys: HashSet<String>,
    pub removed: HashSet<NodeId>,
}

impl NodeEdits {
    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    fn replace(&mut self, node: NodeId, record: Record) {
        let earlier = self.records.remove(&node).unwrap_or_default();
        for name in names(&earlier) {
            if let Some(nodes) = self.by_name.get_mut(name) {
                nodes.remove(&node);
            }
        }
        for name in names(&record) {
            self.by_name.entry(name.clone()).or_default().insert(node);
        }
        self.keys.extend(record.keys().cloned());
        self.records.insert(node, record);
    }
}

impl Draft {
    /// Adds the node with this id. False if the graph has it already.
    pub fn add_node(&mut self, id: &str) -> Result<bool> {
        let is_new = self.find_node(id).is_none();
        self.intern_node(id)?;
        Ok(is_new)
    }

    /// Gives a node these values in place of those it had for the same keys; a key without values
    /// is taken away. False if that changes nothing.
    pub fn set_attributes(&mut self, id: &str, changes: Record) -> Result<bool> {
        let node = self.intern_node(id)?;
        let before = self.record(node);
        let mut after = before.clone();
        after.extend(changes);
        after.retain(|_, values| !values.is_empty());

        if after == before {
            return Ok(false);
        }
        self.node_edits.replace(node, after);
        Ok(true)
    }

    /// The attributes of the node with this id, if there is one.
    pub fn attributes(&self, id: &str) -> Option<Record> {
        Some(self.record(self.find_node(id)?))
    }

    /// Removes the node with this id, if there is one, and says how many edges went with it.
    pub fn remove_node(&mut self, id: &str) -> Option<usize> {
        let node = self.find_node(id)?;
        let mut uses = self.take_label_uses();
        let mut count = 0;

        for edge in self.indexed_edges_at(node) {
            self.removed.insert(edge);
            *uses.entry(edge.label).or_default() -= 1;
            count += 1;
        }
        let added = self
            .added
            .extract_if(|link, _| link.source == node || link.target == node);
        for (link, weights) in added {
            *uses.entry(link.label).or_default() -= weights.len();
            count += weights.len();
        }

        self.label_uses = Some(uses);
        self.node_edits.replace(node, Record::new());
        self.node_edits.removed.insert(node);
        Some(count)
    }

    /// The keys and values that edits have set since the last indexing, in any order.
    pub fn new_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let records = self.node_edits.records.values().flatten();
        records.flat_map(|(key, values)| values.iter().map(|value| (key.as_str(), value.as_str())))
    }

    /// The number of a node, which is added if it is new or was removed.
    pub(super) fn intern_node(&mut self, id: &str) -> Result<NodeId> {
        let node = NodeId::new(self.new_nodes.intern(&self.indexed.nodes, id)?);
        self.node_edits.removed.remove(&node);
        Ok(node)
    }

    /// The nodes that have this name.
    pub(super) fn nodes_called(&self, name: &str) -> Vec<u32> {
        let edits = &self.node_edits;
        let indexed = self.indexed.attributes.named(name);
        let unchanged = indexed.filter(|node| !edits.records.contains_key(node));
        let changed = edits.by_name.get(name).into_iter().flatten().copied();
        unchanged.chain(changed).map(NodeId::get).collect()
    }

    /// Puts the nodes that remain into `builder`, and gives each node's number there.
    ///
    /// A removed node has neither edges nor attributes, so its number is never read.
    pub(super) fn copy_nodes(&self, builder: &mut Builder, budget: &Budget) -> Result<Vec<NodeId>> {
        let edits = &self.node_edits;
        let ids = self
            .indexed
            .nodes
            .iter()
            .chain(self.new_nodes.names().iter());
        let mut numbers = Vec::new();
        for (number, id) in (0..).zip(ids) {
            budget.spend(8)?;
            let node = NodeId::new(number);
            let is_removed = edits.removed.contains(&node);
            numbers.push(if is_removed {
                node
            } else {
                builder.nodes.intern(id)?
            });
        }

        let attributes = &mut builder.attributes;
        let if_unchanged = |node| (!edits.records.contains_key(&node)).then(|| numbers[node]);
        attributes.copy(&self.indexed.attributes, &if_unchanged, budget)?;
        for key in &edits.keys {
            attributes.key(key)?;
        }
        for (&node, record) in &edits.records {
            budget.spend(8 * record.len())?;
            for (key, values) in record {
                let key = attributes.key(key)?;
                let entries = values.iter().map(|value| (numbers[node], value.as_str()));
                attributes.column(key).add_all(entries)?;
            }
        }
        Ok(numbers)
    }

    fn find_node(&self, id: &str) -> Option<NodeId> {
        let node = NodeId::new(self.new_nodes.find(&self.indexed.nodes, id)?);
        (!self.node_edits.removed.contains(&node)).then_some(node)
    }

    fn record(&self, node: NodeId) -> Record {
        if let Some(record) = self.node_edits.records.get(&node) {
            return record.clone();
        }
        let mut record = Record::new();
        for column in self.indexed.attributes.columns() {
            for value in column.values(node) {
                record
                    .entry(column.key.clone())
                    .or_default()
                    .push(value.into());
            }
        }
        record
    }

    /// The indexed edges at `node` that were not removed; a loop comes once.
    fn indexed_edges_at(&self, node: NodeId) -> Vec<Edge> {
        let graph = &self.indexed;
        if node.index() >= graph.nodes.len() {
            return Vec::new();
        }
        let from_others = graph.edges_to(node).filter(|edge| edge.source != node);
        let edges = graph.edges_from(node).chain(from_others);
        edges.filter(|edge| !self.removed.contains(edge)).collect()
    }
}

fn names(record: &Record) -> &[String] {
    record.get(NAME_KEY).map_or(&[], Vec::as_slice)
}
