//! The names, kinds and other attributes of a graph's nodes.

use std::cmp::Reverse;

use hashbrown::HashMap;

use super::{Graph, Node};
use crate::engine::graph::KIND_KEY;

/// A kind, and how many nodes are of it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct KindUse<'g> {
    /// The kind.
    pub kind: &'g str,
    /// The number of nodes that have it.
    pub nodes: u64,
}

impl Graph {
    /// The keys of the nodes' attributes in byte order, `name` and `kind` among them.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.attributes.keys()
    }

    /// Whether some node has a name.
    pub fn has_names(&self) -> bool {
        self.0.attributes.has_names()
    }

    /// Whether some node has a kind.
    pub fn has_kinds(&self) -> bool {
        self.0.attributes.has_kinds()
    }

    /// The kinds with their numbers of nodes, the commonest first. It reads every node's kinds.
    pub fn kind_uses(&self) -> Vec<KindUse<'_>> {
        let mut counts: HashMap<&str, u64> = HashMap::new();
        if let Some(kinds) = self.0.attributes.column(KIND_KEY) {
            for (_, kind) in kinds.entries() {
                *counts.entry(kind).or_default() += 1;
            }
        }

        let uses = counts
            .into_iter()
            .map(|(kind, nodes)| KindUse { kind, nodes });
        let mut uses: Vec<_> = uses.collect();
        uses.sort_unstable_by_key(|used| (Reverse(used.nodes), used.kind));
        uses
    }

    /// The bytes that the nodes' attributes take.
    pub fn attribute_bytes(&self) -> usize {
        self.0.attributes.size()
    }
}

impl<'g> Node<'g> {
    /// Its name, if it has one; the first, if it has several.
    pub fn name(self) -> Option<&'g str> {
        self.graph.attributes.name(self.id)
    }

    /// Its kinds.
    pub fn kinds(self) -> impl Iterator<Item = &'g str> {
        self.graph.attributes.kinds(self.id)
    }

    /// Its values of one key, in the order in which they were given.
    pub fn values(self, key: &str) -> impl Iterator<Item = &'g str> + use<'g> {
        self.graph.attributes.values(key, self.id)
    }

    /// All its values, each after its key, by key.
    pub fn attributes(self) -> impl Iterator<Item = (&'g str, &'g str)> {
        let columns = self.graph.attributes.columns().iter();
        columns.flat_map(move |column| {
            let values = column.values(self.id);
            values.map(|value| (column.key.as_str(), value))
        })
    }
}
