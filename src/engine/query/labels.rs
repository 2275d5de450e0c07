//! Sets of labels, as sorted ranges of ids.

use std::ops::Range;

use crate::engine::graph::LabelId;

/// Past every label, known or not: `_` and `!r` reach up to here.
const END: u32 = u32::MAX;

#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct LabelSet {
    /// Sorted, and no two touch.
    ranges: Vec<(u32, u32)>,
    /// A bit for each label from the first range up to the start of the last.
    bits: Vec<u64>,
}

impl LabelSet {
    pub fn from_ranges(ranges: impl IntoIterator<Item = Range<u32>>) -> Self {
        let mut ranges: Vec<_> = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(|range| (range.start, range.end))
            .collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        let mut bits = Vec::new();
        if let [first, .., last] = ranges[..] {
            bits = vec![0; (last.0 - first.0).div_ceil(64) as usize];
            let covered = first.0 + 64 * bits.len() as u32;
            for offset in ranges
                .iter()
                .flat_map(|range| range.0..range.1.min(covered))
                .map(|label| label - first.0)
            {
                bits[offset as usize / 64] |= 1 << (offset % 64);
            }
        }
        Self { ranges, bits }
    }

    pub fn of(labels: impl IntoIterator<Item = LabelId>) -> Self {
        Self::from_ranges(labels.into_iter().map(|label| label.get()..label.get() + 1))
    }

    pub fn complement(&self) -> Self {
        let starts = [0]
            .into_iter()
            .chain(self.ranges.iter().map(|range| range.1));
        let ends = self.ranges.iter().map(|range| range.0).chain([END]);
        Self::from_ranges(starts.zip(ends).map(|(start, end)| start..end))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges().chain(other.ranges()))
    }

    pub fn without(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<u32>> + '_ {
        self.ranges.iter().map(|&(start, end)| start..end)
    }

    /// From the least member to just past the greatest.
    #[inline]
    pub fn hull(&self) -> Range<u32> {
        self.ranges.first().map_or(0, |range| range.0)
            ..self.ranges.last().map_or(0, |range| range.1)
    }

    /// Whether the label that lies `offset` into the hull is a member.
    #[inline]
    pub fn holds_offset(&self, offset: u32) -> bool {
        self.bits
            .get(offset as usize / 64)
            .is_none_or(|word| word >> (offset % 64) & 1 == 1)
    }

    pub fn contains(&self, label: LabelId) -> bool {
        self.hull().contains(&label.get()) && self.holds_offset(label.get() - self.hull().start)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.ranges.iter().any(|range| {
            let next = other.ranges.partition_point(|theirs| theirs.1 <= range.0);
            other
                .ranges
                .get(next)
                .is_some_and(|theirs| theirs.0 < range.1)
        })
    }

    /// The members of a finite set with `false`; for `_` and `!r`, the labels left out with `true`.
    pub fn listed(&self) -> (Vec<LabelId>, bool) {
        if self.hull().end == END {
            (self.complement().listed().0, true)
        } else {
            (self.ranges().flatten().map(LabelId::new).collect(), false)
        }
    }
}
