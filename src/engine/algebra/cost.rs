//! Values seen as costs, of which the least is the strongest.

use std::cmp::Ordering;
use std::fmt;
use std::marker::PhantomData;

use super::{Algebra, EdgeWeight, Scale, Weight};
use crate::support::error::Result;

/// A value that sorts strongest first.
pub struct Cost<A: Algebra>(pub A::Value);

/// A selective semiring whose values are costs in one machine word: zero is `u64::MAX`, one is 0,
/// and the smaller is the stronger. The fastest searches work on these.
pub trait PackedCost: Algebra<Value = u64> {
    /// Times, for two finite costs.
    fn extend(cost: u64, step: u64) -> u64;

    /// No more than a finite cost comes to with this edge, and anything if the edge is absent.
    ///
    /// Searches rule out most edges by this alone, so it may cut corners for speed.
    #[inline]
    fn extend_at_least(cost: u64, edge: EdgeWeight) -> u64 {
        Self::extend(cost, Self::edge(edge))
    }
}

/// `A` with a plus that picks the stronger value, so that a sum is the weight of a single path.
pub struct Strongest<A>(PhantomData<A>);

impl<A: Algebra> Algebra for Strongest<A> {
    type Value = A::Value;

    const NAME: &'static str = A::NAME;
    const IDEMPOTENT: bool = true;

    fn zero() -> A::Value {
        A::zero()
    }

    fn one() -> A::Value {
        A::one()
    }

    fn plus(a: &A::Value, b: &A::Value) -> A::Value {
        let stronger = if A::no_worse(a, b) { a } else { b };
        stronger.clone()
    }

    fn times(a: &A::Value, b: &A::Value) -> A::Value {
        A::times(a, b)
    }

    fn star(cycle: &A::Value) -> A::Value {
        if A::no_worse(&A::one(), cycle) {
            A::one()
        } else {
            A::star(cycle)
        }
    }

    fn strength(a: &A::Value, b: &A::Value) -> Ordering {
        A::strength(a, b)
    }

    fn edge(weight: EdgeWeight) -> A::Value {
        A::edge(weight)
    }

    fn weight(value: &A::Value, scale: Scale) -> Result<Weight> {
        A::weight(value, scale)
    }

    fn effort(value: &A::Value) -> usize {
        A::effort(value)
    }
}

// Deriving these would ask them of `A` as well as of its values.

impl<A: Algebra> Ord for Cost<A> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        A::strength(&other.0, &self.0)
    }
}

impl<A: Algebra> PartialOrd for Cost<A> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<A: Algebra> PartialEq for Cost<A> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<A: Algebra> Eq for Cost<A> {}

impl<A: Algebra> Clone for Cost<A> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A: Algebra> fmt::Debug for Cost<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
