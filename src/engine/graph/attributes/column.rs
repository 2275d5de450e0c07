//! The values of one key at all nodes.

use super::{Numbers, Texts};
use crate::engine::graph::{NodeId, NodeSet};

/// A list of entries, each a node and one of its values, sorted by node.
///
/// Where every node has one value, `owners` takes no room, and where no value repeats, `codes`
/// takes none.
#[derive(Debug)]
pub struct Column {
    /// What the values are of.
    pub key: String,
    /// The node of each entry.
    pub owners: Numbers,
    /// Where in `texts` the value of each entry is.
    pub codes: Numbers,
    /// The values. One that is common is here once.
    pub texts: Texts,
}

impl Column {
    /// Whether no node has a value.
    pub fn is_empty(&self) -> bool {
        self.owners.len == 0
    }

    /// The values at `node`, in the order in which they were given.
    pub fn values(&self, node: NodeId) -> impl Iterator<Item = &str> {
        (self.owners.seek(node.get())..self.owners.len)
            .take_while(move |&entry| self.owner(entry) == node)
            .map(|entry| self.value(entry))
    }

    /// Every node that has a value, with that value, by node.
    pub fn entries(&self) -> impl Iterator<Item = (NodeId, &str)> {
        let mut in_order = self.texts.iter();
        let mut by_code = Vec::new();
        (0..self.owners.len).map(move |entry| {
            if self.codes.counts_up() {
                return (self.owner(entry), in_order.next().unwrap_or_default());
            }
            if by_code.is_empty() {
                by_code.extend(&mut in_order);
            }
            (self.owner(entry), by_code[self.codes.get(entry) as usize])
        })
    }

    /// The values that some node has. In a column of mostly unique values, one may come twice.
    pub fn distinct_values(&self) -> impl Iterator<Item = &str> {
        self.texts.iter()
    }

    /// The nodes with some value that `passes`, which is asked once for each of
    /// [`Self::distinct_values`]. The graph has `node_count` nodes.
    pub fn nodes_where(&self, node_count: usize, passes: &mut dyn FnMut(&str) -> bool) -> NodeSet {
        let verdicts: Vec<bool> = self.texts.iter().map(passes).collect();
        let passing = (0..self.owners.len).filter(|&at| verdicts[self.codes.get(at) as usize]);
        NodeSet::of(node_count, passing.map(|entry| self.owner(entry)))
    }

    /// How many bytes it holds.
    pub fn size(&self) -> usize {
        self.owners.bytes.len() + self.codes.bytes.len() + self.texts.size()
    }

    /// Whether parts from a file keep every promise that the other methods rely on.
    pub fn is_sound(&self, node_count: usize) -> bool {
        self.owners.is_sound()
            && self.codes.is_sound()
            && self.owners.len == self.codes.len
            && self
                .codes
                .iter()
                .all(|code| (code as usize) < self.texts.len())
            && self.owners.iter().all(|node| (node as usize) < node_count)
            && self.owners.iter().is_sorted()
    }

    #[inline]
    pub(super) fn owner(&self, entry: usize) -> NodeId {
        NodeId::new(self.owners.get(entry))
    }

    pub(super) fn value(&self, entry: usize) -> &str {
        self.texts.get(self.codes.get(entry))
    }
}
