//! From edges in any order to an [`Adjacency`]: a counting sort by node, then a small sort within
//! each node's row.

use std::hint::black_box;

use num_traits::{AsPrimitive, PrimInt};

use super::packing::{PADDING, key};
use super::{Adjacency, AdjacencyRows, Bytes, LabelId, NodeId, Packing};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Edges are counted this many at a time, between looks at the budget.
const COUNTING_CHUNK: usize = 1 << 16;
/// Edges are placed this many at a time, their places read first so that the cache misses overlap.
const PLACING_CHUNK: usize = 256;

/// The edges in any order, seen from one of their ends.
pub(super) struct EdgeArrays<'a> {
    pub near: &'a [NodeId],
    pub labels: &'a [LabelId],
    pub far: &'a [NodeId],
    pub units: &'a [u64],
}

/// How the edges of one graph are sorted, in either direction.
#[derive(Clone, Copy)]
pub(super) struct EdgeSorter {
    pub node_count: usize,
    pub packing: Packing,
    /// Whether equal edges stay apart.
    pub keeps_duplicates: bool,
}

impl EdgeSorter {
    /// The edges in a row for each near node.
    pub fn sort(self, edges: &EdgeArrays<'_>, budget: &Budget) -> Result<Adjacency> {
        let stride = self.packing.stride();
        let size = edges.near.len() * stride + PADDING;
        budget.reserve(size + 8 * self.node_count)?;

        let starts = self.row_starts(edges.near, budget)?;
        let mut records = vec![0; size];
        let ends = self.place_in_rows(edges, starts, &mut records, budget)?;
        let offsets = if stride <= size_of::<u64>() {
            self.sort_rows::<u64>(&mut records, &ends, budget)?
        } else {
            self.sort_rows::<u128>(&mut records, &ends, budget)?
        };

        let kept = offsets[self.node_count] as usize;
        records.truncate(kept * stride);
        records.resize(kept * stride + PADDING, 0);
        records.shrink_to_fit();
        Ok(Adjacency {
            packing: self.packing,
            offsets: Bytes::from_offsets(&offsets),
            records: Bytes::Owned(records),
        })
    }

    /// The position at which each node's row starts.
    fn row_starts(self, near: &[NodeId], budget: &Budget) -> Result<Vec<u32>> {
        let mut starts = vec![0u32; self.node_count + 1];
        for chunk in near.chunks(COUNTING_CHUNK) {
            budget.spend(chunk.len())?;
            for node in chunk {
                starts[node.index() + 1] += 1;
            }
        }
        for node in 0..self.node_count {
            starts[node + 1] += starts[node];
        }
        starts.pop();
        Ok(starts)
    }

    /// Writes each edge at the `next_free` position of its row; gives the positions where rows end.
    fn place_in_rows(
        self,
        edges: &EdgeArrays<'_>,
        mut next_free: Vec<u32>,
        records: &mut [u8],
        budget: &Budget,
    ) -> Result<Vec<u32>> {
        let packing = self.packing;
        let mut places = Vec::new();
        for (chunk, near) in edges.near.chunks(PLACING_CHUNK).enumerate() {
            budget.spend(near.len())?;
            places.clear();
            places.extend(near.iter().map(|&node| {
                next_free[node] += 1;
                next_free[node] as usize - 1
            }));

            let first_bytes = places.iter().map(|place| records[place * packing.stride()]);
            black_box(first_bytes.fold(0, |sum, byte| sum ^ byte));

            for (index, &place) in (chunk * PLACING_CHUNK..).zip(&places) {
                let key = key(
                    edges.labels[index],
                    edges.far[index],
                    packing.node_bits.into(),
                );
                packing.write(records, place, key, edges.units[index]);
            }
        }
        Ok(next_free)
    }

    /// Sorts the rows that stop at `ends`, closes the gaps that equal records leave, and gives the
    /// new offsets. A record is sorted as one number, and the narrower `T` is much the quicker.
    fn sort_rows<T: PrimInt + From<u64> + AsPrimitive<u64>>(
        self,
        records: &mut [u8],
        ends: &[u32],
        budget: &Budget,
    ) -> Result<Vec<u32>> {
        let packing = self.packing;
        let weight_bits = 8 * usize::from(packing.weight_bytes);
        let weight_mask = packing.weight_mask();

        let mut offsets = Vec::with_capacity(ends.len() + 1);
        offsets.push(0);
        let mut row: Vec<T> = Vec::new();
        let mut start = 0;
        let mut kept = 0;
        for &end in ends {
            let unsorted = AdjacencyRows::new(packing, &[], records);
            row.clear();
            row.extend((start..end as usize).map(|at| {
                let key: T = unsorted.key(at).into();
                let units: T = (unsorted.units(at) & weight_mask).into();
                key << weight_bits | units
            }));
            budget.spend(row.len() + 1)?;

            row.sort_unstable();
            if !self.keeps_duplicates {
                row.dedup();
            }

            for &record in &row {
                let key = (record >> weight_bits).as_();
                packing.write(records, kept, key, record.as_() & weight_mask);
                kept += 1;
            }
            offsets.push(kept as u32);
            start = end as usize;
        }
        Ok(offsets)
    }
}
