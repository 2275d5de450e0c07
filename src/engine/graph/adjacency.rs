//! The edges of one direction, as packed records sorted by node, label, far end and weight.

use super::packing::PADDING;
use super::{AdjacencyRows, Bytes, NodeId, Packing};

/// The edges of a graph, in a row for each node at one of their ends.
#[derive(Debug)]
pub struct Adjacency {
    /// The widths of a record's parts.
    pub packing: Packing,
    /// The position at which each node's row starts, and then the number of edges.
    pub offsets: Bytes,
    /// The records of all rows, and some padding.
    pub records: Bytes,
}

impl Default for Adjacency {
    fn default() -> Self {
        Self {
            packing: Packing::fitting(0, 0, 0),
            offsets: Bytes::from_offsets(&[0]),
            records: Bytes::Owned(vec![0; PADDING]),
        }
    }
}

impl Adjacency {
    /// The way to read the edges.
    #[inline]
    pub fn rows(&self) -> AdjacencyRows<'_> {
        AdjacencyRows::new(self.packing, self.offsets.offsets(), &self.records)
    }

    /// How many bytes it holds.
    pub fn size(&self) -> usize {
        self.offsets.len() + self.records.len()
    }

    /// Whether bytes from a file keep every promise that [`AdjacencyRows`] relies on.
    pub fn is_sound(&self, nodes: usize, labels: usize) -> bool {
        self.has_sound_layout(nodes) && self.has_sound_keys(nodes, labels)
    }

    fn has_sound_layout(&self, nodes: usize) -> bool {
        let Some(size) = self.records.len().checked_sub(PADDING) else {
            return false;
        };
        let stride = self.packing.stride();
        self.packing.is_sound()
            && size.is_multiple_of(stride)
            && self.offsets.len() == 4 * (nodes + 1)
            && self.offsets.are_offsets_up_to(size / stride)
    }

    /// Whether the keys name nodes and labels that exist, and are sorted within each row.
    fn has_sound_keys(&self, nodes: usize, labels: usize) -> bool {
        let rows = self.rows();
        let node_bits = self.packing.node_bits;

        // Keys may fall only where a new row starts. Counting both avoids a loop for each node.
        let mut all_exist = true;
        let mut falls = 0;
        let mut previous = 0;
        for at in 0..rows.edge_count() {
            let key = rows.key(at);
            all_exist &= (key >> node_bits < labels as u64) & (rows.node(at).index() < nodes);
            falls += usize::from(key < previous);
            previous = key;
        }

        let falls_between_rows = NodeId::all(nodes)
            .map(|node| rows.of(node))
            .filter(|row| row.start > 0 && !row.is_empty())
            .filter(|row| rows.key(row.start) < rows.key(row.start - 1))
            .count();
        all_exist && falls == falls_between_rows
    }
}
