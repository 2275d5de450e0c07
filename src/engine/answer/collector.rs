//! What becomes of the answers that a search finds: rows to show, or only their number and range.

use std::mem::swap;
use std::ops::RangeInclusive;

use super::{Answer, Batch, Reached, Strategy, Summary};
use crate::engine::algebra::{Algebra, Reading, Weight};
use crate::engine::graph::NodeId;
use crate::support::error::Result;

/// What is wanted of the answers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Rows,
    Count,
}

/// Receives each answer once.
pub struct Collector<A: Algebra> {
    wanted: Wanted,
    reading: Reading,
    rows: Vec<CollectedRow<A::Value>>,
    /// How many of the rows are known to have come in their order.
    ordered_rows: usize,
    /// How many answers were counted rather than kept.
    total: u64,
    extremes: Option<Extremes<A::Value>>,
}

/// An answer in its semiring's own form.
#[derive(Clone)]
pub(super) struct CollectedRow<Value> {
    pub source: NodeId,
    pub target: NodeId,
    pub value: Value,
}

struct Extremes<Value> {
    strongest: Value,
    weakest: Value,
}

impl<A: Algebra> Collector<A> {
    pub fn new(wanted: Wanted, reading: Reading) -> Self {
        Self {
            wanted,
            reading,
            rows: Vec::new(),
            ordered_rows: 0,
            total: 0,
            extremes: None,
        }
    }

    /// A search may save itself work when only a count is wanted.
    #[inline]
    pub fn wanted(&self) -> Wanted {
        self.wanted
    }

    /// Takes one answer, in any order.
    #[inline(always)]
    pub fn add(&mut self, source: NodeId, target: NodeId, value: A::Value) {
        match self.wanted {
            Wanted::Rows => self.rows.push(CollectedRow {
                source,
                target,
                value,
            }),
            Wanted::Count => {
                self.total += 1;
                self.widen_range(value);
            }
        }
    }

    /// For rows only: takes an answer that belongs after all earlier ones. If every answer comes
    /// this way, they are not sorted again.
    #[inline]
    pub fn add_in_order(&mut self, source: NodeId, target: NodeId, value: A::Value) {
        debug_assert_eq!(self.wanted, Wanted::Rows);
        self.add(source, target, value);
        self.ordered_rows += 1;
    }

    /// For a count only: takes some answers unseen. The strongest and the weakest of their values
    /// must also reach [`Self::widen_range`].
    #[inline]
    pub fn add_to_total(&mut self, answers: u64) {
        debug_assert_eq!(self.wanted, Wanted::Count);
        self.total += answers;
    }

    /// For a count only: notes that some answer has this value.
    #[inline(always)]
    pub fn widen_range(&mut self, value: A::Value) {
        match &mut self.extremes {
            Some(extremes) if !A::no_worse(&value, &extremes.weakest) => extremes.weakest = value,
            Some(extremes) if !A::no_worse(&extremes.strongest, &value) => {
                extremes.strongest = value;
            }
            Some(_) => {}
            None => {
                self.extremes = Some(Extremes {
                    strongest: value.clone(),
                    weakest: value,
                });
            }
        }
    }

    /// For a count only: widens the range to take in that of another count.
    pub fn widen_range_to(&mut self, other: Self) {
        if let Some(extremes) = other.extremes {
            self.widen_range(extremes.strongest);
            self.widen_range(extremes.weakest);
        }
    }

    /// For a count only: takes over the answers of another.
    pub(super) fn absorb(&mut self, other: Self) {
        self.total += other.total;
        self.widen_range_to(other);
    }

    /// For rows only: takes over those of another.
    pub(super) fn append(&mut self, mut other: Self) {
        self.rows.append(&mut other.rows);
    }

    /// The rows, as they stand.
    pub(super) fn into_rows(self) -> Vec<CollectedRow<A::Value>> {
        self.rows
    }

    /// Moves out the target and the value of every row.
    pub(super) fn drain_into(&mut self, reached: &mut Vec<Reached<A::Value>>) {
        self.ordered_rows = 0;
        reached.extend(self.rows.drain(..).map(|row| Reached {
            node: row.target,
            value: row.value,
        }));
    }

    /// Exchanges the ends of every row, after a search that went backwards.
    pub(super) fn transpose(&mut self) {
        self.ordered_rows = 0;
        for row in &mut self.rows {
            swap(&mut row.source, &mut row.target);
        }
    }

    /// Orders the rows by source, then strongest first, then by target.
    pub(super) fn sort(&mut self) {
        if self.ordered_rows == self.rows.len() {
            return;
        }
        // Searches leave long sorted runs, which the stable sort merges in linear time.
        self.rows.sort_by_key(|row| row.source);
        for same_source in self.rows.chunk_by_mut(|a, b| a.source == b.source) {
            same_source
                .sort_by(|a, b| A::strength(&b.value, &a.value).then(a.target.cmp(&b.target)));
        }
    }

    /// The count, as callers get it.
    pub(super) fn summary(self, strategy: Strategy) -> Summary {
        Summary {
            total: self.total,
            weights: self.extremes.as_ref().map(|extremes| self.range(extremes)),
            strategy,
        }
    }

    fn range(&self, extremes: &Extremes<A::Value>) -> Result<RangeInclusive<Weight>> {
        let strongest = self.reading.weight::<A>(&extremes.strongest)?;
        let weakest = self.reading.weight::<A>(&extremes.weakest)?;
        if strongest.as_number() > weakest.as_number() {
            Ok(weakest..=strongest)
        } else {
            Ok(strongest..=weakest)
        }
    }
}

impl<A: Algebra> Batch for Collector<A> {
    fn len(&self) -> usize {
        self.rows.len()
    }

    fn get(&self, index: usize) -> Result<Answer> {
        let row = &self.rows[index];
        Ok(Answer {
            source: row.source,
            target: row.target,
            weight: self.reading.weight::<A>(&row.value)?,
        })
    }
}
