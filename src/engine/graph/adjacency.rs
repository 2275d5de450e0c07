//! The edges of one direction, as packed records sorted by node, label, far end and weight.
//!
//! A record is as narrow as the graph allows: a key (the label above the far node) and the weight plus
//! one, so that `inf` is 0. A million nodes, 16 labels and weights up to 254 take four bytes an edge.

use std::ops::Range;

use num_traits::{AsPrimitive, PrimInt};

use super::bytes::{Bytes, span};
use super::{LabelId, NodeId};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Lets the last record be read eight bytes at a time.
const PADDING: usize = 8;
/// Four records of the widest kind, and a word more.
const WINDOW: usize = 72;
/// Edges are placed this many at a time, their places read first so that the cache misses overlap.
const CHUNK: usize = 256;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Packing {
    pub node_bits: u8,
    pub key_bytes: u8,
    pub weight_bytes: u8,
}

impl Packing {
    pub fn fitting(nodes: usize, labels: usize, greatest_finite_units: u64) -> Self {
        let bits =
            |count: usize| (usize::BITS - count.saturating_sub(1).leading_zeros()).max(1) as u8;
        let weight_bits = (u64::BITS - (greatest_finite_units + 1).leading_zeros()) as u8;
        let node_bits = bits(nodes);
        Self {
            node_bits,
            key_bytes: (node_bits + bits(labels)).div_ceil(8),
            weight_bytes: weight_bits.div_ceil(8),
        }
    }

    fn stride(self) -> usize {
        usize::from(self.key_bytes) + usize::from(self.weight_bytes)
    }

    fn write(self, records: &mut [u8], at: usize, key: u64, units: u64) {
        let record = u128::from(key) | u128::from(units.wrapping_add(1)) << (8 * self.key_bytes);
        let place = &mut records[at * self.stride()..][..self.stride()];
        // Two overlapping fixed-size writes beat a copy of variable length.
        match place.len() {
            length @ 4..=8 => {
                place[..4].copy_from_slice(&(record as u32).to_le_bytes());
                place[length - 4..]
                    .copy_from_slice(&((record >> (8 * (length - 4))) as u32).to_le_bytes());
            }
            length => place.copy_from_slice(&record.to_le_bytes()[..length]),
        }
    }
}

#[derive(Debug)]
pub struct Adjacency {
    pub packing: Packing,
    pub offsets: Bytes,
    pub records: Bytes,
}

impl Default for Adjacency {
    fn default() -> Self {
        let (offsets, records) = (Bytes::from_offsets(&[0]), Bytes::Owned(vec![0; PADDING]));
        Self {
            packing: Packing::fitting(0, 0, 0),
            offsets,
            records,
        }
    }
}

/// The edges in any order, seen from one of their ends.
pub struct Columns<'a> {
    pub near: &'a [NodeId],
    pub labels: &'a [LabelId],
    pub far: &'a [NodeId],
    pub units: &'a [u64],
}

impl Adjacency {
    /// A counting sort by node, then a small sort within each node.
    pub fn build(
        edges: &Columns<'_>,
        nodes: usize,
        packing: Packing,
        keep_duplicates: bool,
        budget: &Budget,
    ) -> Result<Self> {
        let size = edges.near.len() * packing.stride() + PADDING;
        budget.reserve(size + 8 * nodes)?;
        let mut ends = vec![0u32; nodes + 1];
        for part in edges.near.chunks(1 << 16) {
            budget.spend(part.len())?;
            part.iter().for_each(|&node| ends[node.index() + 1] += 1);
        }
        for node in 0..nodes {
            ends[node + 1] += ends[node];
        }
        let mut records = vec![0; size];
        let mut places = Vec::new();
        for (first, near) in (0..).step_by(CHUNK).zip(edges.near.chunks(CHUNK)) {
            budget.spend(near.len())?;
            places.clear();
            places.extend(near.iter().map(|&node| {
                ends[node] += 1;
                ends[node] as usize - 1
            }));
            std::hint::black_box(
                places
                    .iter()
                    .fold(0, |sum, place| sum ^ records[place * packing.stride()]),
            );
            for (index, &place) in (first..).zip(&places) {
                let key = u64::from(edges.labels[index].get()) << packing.node_bits
                    | u64::from(edges.far[index].get());
                packing.write(&mut records, place, key, edges.units[index]);
            }
        }
        let sort_rows = if packing.stride() <= 8 {
            sort_rows::<u64>
        } else {
            sort_rows::<u128>
        };
        let offsets = sort_rows(
            &mut records,
            &ends[..nodes],
            packing,
            keep_duplicates,
            budget,
        )?;
        let kept = offsets[nodes] as usize;
        records.truncate(kept * packing.stride());
        records.resize(records.len() + PADDING, 0);
        records.shrink_to_fit();
        Ok(Self {
            packing,
            offsets: Bytes::from_offsets(&offsets),
            records: Bytes::Owned(records),
        })
    }

    /// Whether bytes from a file keep every promise that [`AdjacencyRows`] relies on.
    pub fn is_sound(&self, nodes: usize, labels: usize) -> bool {
        let Packing {
            node_bits,
            key_bytes,
            weight_bytes,
        } = self.packing;
        let widths_fit = (1..=32).contains(&node_bits)
            && (1..=8).contains(&key_bytes)
            && (1..=8).contains(&weight_bytes);
        let Some(size) = self.records.len().checked_sub(PADDING) else {
            return false;
        };
        if !widths_fit
            || !size.is_multiple_of(self.packing.stride())
            || self.offsets.len() != 4 * (nodes + 1)
        {
            return false;
        }
        let (rows, count) = (self.rows(), size / self.packing.stride());
        if !self.offsets.are_offsets_up_to(count) {
            return false;
        }
        // Keys may fall only where a new node starts. Counting both avoids a loop for each node.
        let (mut in_range, mut falls, mut previous) = (true, 0, 0);
        for at in 0..count {
            let key = rows.key(at);
            in_range &= (key >> node_bits < labels as u64) & (rows.node(at).index() < nodes);
            falls += usize::from(key < previous);
            previous = key;
        }
        let starts = NodeId::all(nodes)
            .map(|node| rows.of(node))
            .filter(|row| row.start > 0 && !row.is_empty());
        in_range
            && falls
                == starts
                    .filter(|row| rows.key(row.start) < rows.key(row.start - 1))
                    .count()
    }

    #[inline]
    pub fn rows(&self) -> AdjacencyRows<'_> {
        AdjacencyRows::new(self.packing, self.offsets.offsets(), &self.records)
    }

    pub fn size(&self) -> usize {
        self.offsets.len() + self.records.len()
    }
}

/// Sorts the rows that stop at `ends`, closes the gaps that equal records leave, and gives the new offsets.
/// A record is sorted as one number, and the narrower `T` is much the quicker.
fn sort_rows<T: PrimInt + From<u64> + AsPrimitive<u64>>(
    records: &mut [u8],
    ends: &[u32],
    packing: Packing,
    keep_duplicates: bool,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let (mut offsets, mut row, mut start, mut kept) =
        (Vec::with_capacity(ends.len() + 1), Vec::<T>::new(), 0, 0);
    let (weight_bits, weight_mask) = (
        8 * usize::from(packing.weight_bytes),
        AdjacencyRows::new(packing, &[], &[]).weight_mask,
    );
    offsets.push(0);
    for &end in ends {
        let unsorted = AdjacencyRows::new(packing, &[], records);
        let number = |at: usize| {
            <T as From<u64>>::from(unsorted.key(at)) << weight_bits
                | (unsorted.units(at) & weight_mask).into()
        };
        row.clear();
        row.extend((start..end as usize).map(number));
        budget.spend(row.len() + 1)?;
        row.sort_unstable();
        if !keep_duplicates {
            row.dedup();
        }
        for &record in &row {
            packing.write(
                records,
                kept,
                (record >> weight_bits).as_(),
                record.as_() & weight_mask,
            );
            kept += 1;
        }
        offsets.push(kept as u32);
        start = end as usize;
    }
    Ok(offsets)
}

/// An [`Adjacency`] made ready for an inner loop. Edges are named by their position.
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
    fn new(packing: Packing, offsets: &'a [[u8; 4]], records: &'a [u8]) -> Self {
        let mask = |bits: u8| u64::MAX >> (64 - bits);
        Self {
            offsets,
            records,
            stride: packing.stride(),
            key_bytes: packing.key_bytes.into(),
            node_bits: packing.node_bits.into(),
            key_mask: mask(8 * packing.key_bytes),
            node_mask: mask(packing.node_bits),
            weight_mask: mask(8 * packing.weight_bytes),
        }
    }

    pub fn edge_count(&self) -> usize {
        (self.records.len() - PADDING) / self.stride
    }

    #[inline]
    pub fn of(&self, node: NodeId) -> Range<usize> {
        span(self.offsets, node.get())
    }

    #[inline]
    pub fn label(&self, at: usize) -> LabelId {
        LabelId::new((self.key(at) >> self.node_bits) as u32)
    }

    #[inline]
    pub fn node(&self, at: usize) -> NodeId {
        NodeId::new((self.key(at) & self.node_mask) as u32)
    }

    #[inline]
    pub fn units(&self, at: usize) -> u64 {
        (self.word(at * self.stride + self.key_bytes) & self.weight_mask).wrapping_sub(1)
    }

    /// The label, far end and units at each of some positions.
    #[inline(always)]
    pub fn edges(self, row: Range<usize>) -> impl Iterator<Item = (LabelId, NodeId, u64)> {
        // Each window holds a record and enough after it to read its weight as a whole word.
        let bytes = &self.records[row.start * self.stride..row.end * self.stride + PADDING - 1];
        let word = |bytes: &[u8]| {
            bytes
                .first_chunk()
                .map_or(0, |word| u64::from_le_bytes(*word))
        };
        bytes
            .windows(self.key_bytes + 8)
            .step_by(self.stride)
            .map(move |record| self.unpack(word(record), word(&record[self.key_bytes..])))
    }

    #[inline(always)]
    fn unpack(&self, key: u64, weight: u64) -> (LabelId, NodeId, u64) {
        let key = key & self.key_mask;
        (
            LabelId::new((key >> self.node_bits) as u32),
            NodeId::new((key & self.node_mask) as u32),
            (weight & self.weight_mask).wrapping_sub(1),
        )
    }

    /// The label, far end and units at four positions from `at` on; those past the last edge are junk.
    #[inline(always)]
    pub fn four_from(&self, at: usize) -> [(LabelId, NodeId, u64); 4] {
        // A window of fixed size, read at masked offsets, needs one bounds check for all.
        let (rest, mut padded) = (&self.records[at * self.stride..], None);
        let window: &[u8; WINDOW] = rest
            .first_chunk()
            .unwrap_or_else(|| padded.insert(last_window(rest)));
        let word = |byte: usize| {
            window[byte % 64..]
                .first_chunk()
                .map_or(0, |bytes| u64::from_le_bytes(*bytes))
        };
        std::array::from_fn(|index| {
            self.unpack(
                word(index * self.stride),
                word(index * self.stride + self.key_bytes),
            )
        })
    }

    /// The first position in `row` whose label is at least `label`.
    #[inline]
    pub fn seek(&self, row: Range<usize>, label: LabelId) -> usize {
        self.seek_key(row, u64::from(label.get()) << self.node_bits)
    }

    /// The positions of the parallel edges from `near` to `far`.
    pub fn between(&self, near: NodeId, label: LabelId, far: NodeId) -> Range<usize> {
        let key = u64::from(label.get()) << self.node_bits | u64::from(far.get());
        self.seek_key(self.of(near), key)..self.seek_key(self.of(near), key + 1)
    }

    #[inline]
    fn seek_key(&self, row: Range<usize>, key: u64) -> usize {
        let (mut low, mut high) = (row.start, row.end);
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = std::hint::select_unpredictable(
                self.key(middle) < key,
                (middle + 1, high),
                (low, middle),
            );
        }
        low
    }

    #[inline]
    fn key(&self, at: usize) -> u64 {
        self.word(at * self.stride) & self.key_mask
    }

    #[inline]
    fn word(&self, byte: usize) -> u64 {
        let mut word = [0; 8];
        word.copy_from_slice(&self.records[byte..byte + 8]);
        u64::from_le_bytes(word)
    }
}

#[cold]
fn last_window(rest: &[u8]) -> [u8; WINDOW] {
    std::array::from_fn(|byte| rest.get(byte).copied().unwrap_or(0))
}
