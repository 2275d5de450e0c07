//! What callers ask, and what they get, in one form for all semirings.

use std::ops::{ControlFlow, RangeInclusive};

use super::searches::ErasedSearches;
use crate::engine::algebra::Weight;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The answers of queries in one semiring.
///
/// Unless the semiring is idempotent, the view's query automaton must be unambiguous.
pub trait Answers: Sync {
    /// Hands the answers to `take` until it breaks: by source, then strongest first, then by
    /// target. With an end fixed, they all come in one batch.
    fn list(
        &self,
        view: ProductView<'_>,
        ends: Ends,
        budget: &Budget,
        take: &mut Take<'_>,
    ) -> Result<Strategy>;

    /// Counts the answers, which is quicker than listing them and takes no memory for them.
    fn count(&self, view: ProductView<'_>, ends: Ends, budget: &Budget) -> Result<Summary>;

    /// What [`Searches`](super::Searches) are made of.
    fn searches<'a>(&'a self, view: ProductView<'a>) -> Box<dyn ErasedSearches + 'a>;

    /// The answers that make the cutoff: strongest first, then by source, then by target.
    fn rank(
        &self,
        view: ProductView<'_>,
        ends: Ends,
        cutoff: Cutoff<'_>,
        budget: &Budget,
    ) -> Result<Box<dyn Batch>>;
}

/// Which of the strongest answers are wanted.
#[derive(Clone, Copy)]
pub struct Cutoff<'a> {
    /// How many at most: one or more.
    pub limit: usize,
    /// If it holds of a weight, it must hold of every stronger one.
    pub is_strong_enough: Option<&'a dyn Fn(&Weight) -> bool>,
}

impl Cutoff<'_> {
    /// Whether every answer makes it.
    pub fn keeps_all(&self) -> bool {
        self.limit == usize::MAX && self.is_strong_enough.is_none()
    }
}

/// Receives a batch of answers, and says whether to search on.
pub type Take<'a> = dyn FnMut(&dyn Batch) -> Result<ControlFlow<()>> + 'a;

/// Some answers in their order. Each stays in its semiring's own form until it is asked for.
pub trait Batch {
    fn len(&self) -> usize;

    /// Fails if the answer's weight cannot be shown, as after an overflow.
    fn get(&self, index: usize) -> Result<Answer>;
}

/// The ends that a question fixes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Ends {
    pub source: Option<NodeId>,
    pub target: Option<NodeId>,
}

/// A pair that the query joins, and its weight.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Answer {
    pub source: NodeId,
    pub target: NodeId,
    pub weight: Weight,
}

/// How many answers there are, and between which weights.
#[derive(Debug)]
pub struct Summary {
    pub total: u64,
    /// The numerically least and greatest weight, or where weights are not numbers the strongest
    /// and the weakest. An error if one cannot be shown, which does not spoil the total.
    pub weights: Option<Result<RangeInclusive<Weight>>>,
    #[cfg_attr(not(test), expect(dead_code, reason = "tests check which search ran"))]
    pub strategy: Strategy,
}

/// The name of a search, or of a structure that speeds searches up.
pub type Method = &'static str;

/// The methods that found some answers, each named once, in the order of their first use.
pub type Strategy = Vec<Method>;

impl dyn Batch + '_ {
    /// The answers in their order.
    pub fn iter(&self) -> impl Iterator<Item = Result<Answer>> {
        (0..self.len()).map(|index| self.get(index))
    }
}
