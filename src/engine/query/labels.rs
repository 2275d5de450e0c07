//! Sets of labels, as sorted ranges of their numbers.

use std::ops::Range;

use crate::engine::graph::LabelId;

/// Past every label, known or not: `_` and `!r` reach up to here.
const END: u32 = u32::MAX;

/// Some labels, or all but some. Equal sets compare equal.
#[derive(Debug, Clone, PartialEq, Eq, Hash, PartialOrd, Ord, Default)]
pub struct LabelSet {
    /// Sorted, and no two touch.
    intervals: Vec<Interval>,
    /// A bit for each label from the first interval up to the start of the last.
    bits: Vec<u64>,
}

/// A range that is never empty, and that can be copied and sorted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Interval {
    start: u32,
    end: u32,
}

impl LabelSet {
    /// The labels whose numbers lie in any of `ranges`, which may overlap and come in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = Range<u32>>) -> Self {
        let mut intervals: Vec<Interval> = ranges
            .into_iter()
            .filter(|range| !range.is_empty())
            .map(|Range { start, end }| Interval { start, end })
            .collect();
        intervals.sort_unstable();
        intervals.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });

        let bits = bits_before_last(&intervals);
        Self { intervals, bits }
    }

    /// Just these labels.
    pub fn of(labels: impl IntoIterator<Item = LabelId>) -> Self {
        let numbers = labels.into_iter().map(LabelId::get);
        Self::from_ranges(numbers.map(|number| number..number + 1))
    }

    /// All other labels, those that no graph has included.
    pub fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut gap_start = 0;
        for interval in &self.intervals {
            gaps.push(gap_start..interval.start);
            gap_start = interval.end;
        }
        gaps.push(gap_start..END);
        Self::from_ranges(gaps)
    }

    /// The labels in either set.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges().chain(other.ranges()))
    }

    /// The labels in this set and not in the other.
    pub fn without(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// The members' numbers, as ascending ranges with gaps between them.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<u32>> + '_ {
        let intervals = self.intervals.iter();
        intervals.map(|interval| interval.start..interval.end)
    }

    /// The numbers from the least member to just past the greatest.
    #[inline]
    pub fn hull(&self) -> Range<u32> {
        let start = self.intervals.first().map_or(0, |first| first.start);
        let end = self.intervals.last().map_or(0, |last| last.end);
        start..end
    }

    /// Whether the label that lies `offset` into the hull is a member.
    #[inline]
    pub fn holds_offset(&self, offset: u32) -> bool {
        let word = self.bits.get(offset as usize / 64);
        word.is_none_or(|word| word >> (offset % 64) & 1 == 1)
    }

    /// Whether `label` is a member, in constant time.
    pub fn contains(&self, label: LabelId) -> bool {
        let hull = self.hull();
        hull.contains(&label.get()) && self.holds_offset(label.get() - hull.start)
    }

    /// Whether some label is in both sets.
    pub fn overlaps(&self, other: &Self) -> bool {
        let theirs = &other.intervals;
        self.intervals.iter().any(|ours| {
            let earlier = theirs.partition_point(|interval| interval.end <= ours.start);
            theirs
                .get(earlier)
                .is_some_and(|next| next.start < ours.end)
        })
    }

    /// The members of a finite set with `false`; for `_` and `!r`, the labels left out with `true`.
    pub fn listed(&self) -> (Vec<LabelId>, bool) {
        if self.hull().end == END {
            (self.complement().members(), true)
        } else {
            (self.members(), false)
        }
    }

    fn members(&self) -> Vec<LabelId> {
        self.ranges().flatten().map(LabelId::new).collect()
    }
}

/// The last interval may be endless, so the bits stop with the word in which it starts.
fn bits_before_last(intervals: &[Interval]) -> Vec<u64> {
    let [first, .., last] = intervals else {
        return Vec::new();
    };
    let words = (last.start - first.start).div_ceil(64);
    let end = first.start + 64 * words;

    let mut bits = vec![0; words as usize];
    for interval in intervals {
        for label in interval.start..interval.end.min(end) {
            let offset = label - first.start;
            bits[offset as usize / 64] |= 1 << (offset % 64);
        }
    }
    bits
}
