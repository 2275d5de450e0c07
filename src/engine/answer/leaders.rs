//! The strongest of the answers seen so far.

use std::cmp::Ordering;

use super::collector::CollectedRow;
use super::{Collector, Cutoff, Wanted};
use crate::engine::algebra::{Algebra, Reading};
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Holds every answer that may yet make the cutoff, and at most as many again.
pub struct Leaders<'a, A: Algebra> {
    cutoff: Cutoff<'a>,
    reading: Reading,
    rows: Vec<CollectedRow<A::Value>>,
    /// A row that enough others outrank for no later one to matter.
    last: Option<CollectedRow<A::Value>>,
}

impl<'a, A: Algebra> Leaders<'a, A> {
    /// The cutoff must allow at least one row.
    pub fn new(cutoff: Cutoff<'a>, reading: Reading) -> Self {
        Self {
            cutoff,
            reading,
            rows: Vec::new(),
            last: None,
        }
    }

    /// How many rows are wanted.
    pub fn limit(&self) -> usize {
        self.cutoff.limit
    }

    /// False if the rows in hand leave no room for an answer of this value.
    #[inline]
    pub fn is_in_reach(&self, value: &A::Value) -> bool {
        let last = self.last.as_ref();
        last.is_none_or(|last| A::no_worse(value, &last.value))
    }

    /// False if no answer of this value or a weaker one can make the cutoff, from `source` or a
    /// later node if that is given.
    pub fn may_take(&self, value: &A::Value, source: Option<NodeId>) -> Result<bool> {
        if let (Some(last), Some(source)) = (&self.last, source)
            && source > last.source
            && A::no_worse(&last.value, value)
        {
            return Ok(false);
        }
        Ok(self.is_in_reach(value) && self.is_strong_enough(value)?)
    }

    /// Takes answers that were not offered before, in any order.
    pub fn offer_all(&mut self, answers: Collector<A>, budget: &Budget) -> Result<()> {
        for row in answers.into_rows() {
            budget.spend(A::effort(&row.value))?;
            let is_outranked = self
                .last
                .as_ref()
                .is_some_and(|last| order::<A>(last, &row).is_lt());
            if is_outranked || !self.is_strong_enough(&row.value)? {
                continue;
            }

            self.rows.push(row);
            let limit = self.cutoff.limit;
            let room = if self.last.is_some() { limit } else { 0 };
            if self.rows.len() >= limit.saturating_add(room) {
                let (_, last, _) = self.rows.select_nth_unstable_by(limit - 1, order::<A>);
                self.last = Some(last.clone());
                self.rows.truncate(limit);
            }
        }
        Ok(())
    }

    /// The answers that make the cutoff, in their order.
    pub fn finish(mut self) -> Collector<A> {
        self.rows.sort_unstable_by(order::<A>);
        self.rows.truncate(self.cutoff.limit);

        let mut ranked = Collector::new(Wanted::Rows, self.reading);
        for row in self.rows {
            ranked.add(row.source, row.target, row.value);
        }
        ranked
    }

    fn is_strong_enough(&self, value: &A::Value) -> Result<bool> {
        match self.cutoff.is_strong_enough {
            Some(passes) => Ok(passes(&self.reading.weight::<A>(value)?)),
            None => Ok(true),
        }
    }
}

/// Strongest first, then by source, then by target.
fn order<A: Algebra>(a: &CollectedRow<A::Value>, b: &CollectedRow<A::Value>) -> Ordering {
    let by_ends = (a.source, a.target).cmp(&(b.source, b.target));
    A::strength(&b.value, &a.value).then(by_ends)
}
