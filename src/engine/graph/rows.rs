//! Reading packed edges in an inner loop.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::bytes::span;
use super::packing::{PADDING, key, low_bits};
use super::{LabelId, NodeId, Packing};

/// Four records of the widest kind, and a word more.
const WINDOW: usize = 72;

/// An edge as its row holds it: without the node whose row that is.
#[derive(Debug, Clone, Copy)]
pub struct HalfEdge {
    /// The label that it carries.
    pub label: LabelId,
    /// Its far end.
    pub node: NodeId,
    /// Its weight, in units of the graph's decimal places.
    pub units: u64,
}

/// An [`Adjacency`](super::Adjacency) made ready for an inner loop. Edges are named by position.
#[derive(Debug, Clone, Copy)]
pub struct AdjacencyRows<'a> {
    offsets: &'a [[u8; 4]],
    records: &'a [u8],
    stride: usize,
    key_bytes: usize,
    node_bits: u32,
    key_mask: u64,
    node_mask: u64,
    weight_mask: u64,
}

impl<'a> AdjacencyRows<'a> {
    #[inline]
    pub(super) fn new(packing: Packing, offsets: &'a [[u8; 4]], records: &'a [u8]) -> Self {
        Self {
            offsets,
            records,
            stride: packing.stride(),
            key_bytes: packing.key_bytes.into(),
            node_bits: packing.node_bits.into(),
            key_mask: low_bits(8 * packing.key_bytes),
            node_mask: low_bits(packing.node_bits),
            weight_mask: packing.weight_mask(),
        }
    }

    /// How many edges all rows hold.
    pub fn edge_count(&self) -> usize {
        (self.records.len() - PADDING) / self.stride
    }

    /// The positions of the row of `node`.
    #[inline]
    pub fn of(&self, node: NodeId) -> Range<usize> {
        span(self.offsets, node.get())
    }

    /// The label of the edge at a position.
    #[inline]
    pub fn label(&self, at: usize) -> LabelId {
        LabelId::new((self.key(at) >> self.node_bits) as u32)
    }

    /// The far end of the edge at a position.
    #[inline]
    pub fn node(&self, at: usize) -> NodeId {
        NodeId::new((self.key(at) & self.node_mask) as u32)
    }

    /// The weight of the edge at a position.
    #[inline]
    pub fn units(&self, at: usize) -> u64 {
        let weight = self.word(at * self.stride + self.key_bytes);
        (weight & self.weight_mask).wrapping_sub(1)
    }

    /// The edges at some positions.
    #[inline(always)]
    pub fn edges(self, row: Range<usize>) -> impl Iterator<Item = HalfEdge> {
        // Each window holds a record and enough after it to read its weight as a whole word.
        let bytes = &self.records[row.start * self.stride..row.end * self.stride + PADDING - 1];
        let windows = bytes.windows(self.key_bytes + 8).step_by(self.stride);
        windows.map(move |record| {
            self.unpack(first_word(record), first_word(&record[self.key_bytes..]))
        })
    }

    /// The edges at four positions from `at` on; those past the last edge are junk.
    #[inline(always)]
    pub fn four_from(&self, at: usize) -> [HalfEdge; 4] {
        // A window of fixed size, read at masked offsets, needs one bounds check for all.
        let rest = &self.records[at * self.stride..];
        let mut padded = None;
        let window: &[u8; WINDOW] = rest
            .first_chunk()
            .unwrap_or_else(|| padded.insert(last_window(rest)));
        let word = |byte: usize| first_word(&window[byte % 64..]);

        std::array::from_fn(|index| {
            let start = index * self.stride;
            self.unpack(word(start), word(start + self.key_bytes))
        })
    }

    /// The first position in `row` whose label is at least `label`.
    #[inline]
    pub fn seek(&self, row: Range<usize>, label: LabelId) -> usize {
        self.seek_key(row, key(label, NodeId::new(0), self.node_bits))
    }

    /// The positions of the parallel edges from `near` to `far`.
    pub fn between(&self, near: NodeId, label: LabelId, far: NodeId) -> Range<usize> {
        let key = key(label, far, self.node_bits);
        self.seek_key(self.of(near), key)..self.seek_key(self.of(near), key + 1)
    }

    /// The label and far end at a position, as the one number that a row is sorted by.
    #[inline]
    pub(super) fn key(&self, at: usize) -> u64 {
        self.word(at * self.stride) & self.key_mask
    }

    #[inline]
    fn seek_key(&self, row: Range<usize>, key: u64) -> usize {
        let mut rest = row;
        while rest.start < rest.end {
            let middle = (rest.start + rest.end) / 2;
            let is_later = self.key(middle) < key;
            rest.start = select_unpredictable(is_later, middle + 1, rest.start);
            rest.end = select_unpredictable(is_later, rest.end, middle);
        }
        rest.start
    }

    #[inline(always)]
    fn unpack(&self, key: u64, weight: u64) -> HalfEdge {
        let key = key & self.key_mask;
        HalfEdge {
            label: LabelId::new((key >> self.node_bits) as u32),
            node: NodeId::new((key & self.node_mask) as u32),
            units: (weight & self.weight_mask).wrapping_sub(1),
        }
    }

    #[inline]
    fn word(&self, byte: usize) -> u64 {
        let mut word = [0; 8];
        word.copy_from_slice(&self.records[byte..byte + 8]);
        u64::from_le_bytes(word)
    }
}

#[inline(always)]
fn first_word(bytes: &[u8]) -> u64 {
    bytes
        .first_chunk()
        .map_or(0, |word| u64::from_le_bytes(*word))
}

#[cold]
fn last_window(rest: &[u8]) -> [u8; WINDOW] {
    std::array::from_fn(|byte| rest.get(byte).copied().unwrap_or(0))
}
