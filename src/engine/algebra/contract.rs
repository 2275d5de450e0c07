//! The trait that every semiring implements.

use std::cmp::Ordering;
use std::fmt::Debug;
use std::hash::Hash;

use super::{Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;

/// A semiring: how weights combine along a path, by *times*, and across paths, by *plus*.
///
/// This much gives answers, reasons, paths, provenance expressions and lineage, and such
/// comparisons as hold in every semiring. `examples/semiring.rs` is a whole instance.
///
/// # Laws
///
/// Results are right only if these hold of all values that edges give rise to.
///
/// - Plus and times are associative and commutative, with [`zero`](Self::zero) and
///   [`one`](Self::one) as their identities. Times distributes over plus, and zero annihilates.
/// - No sum or product of values other than zero is zero, and the only edges that may weigh zero
///   are those of weight 0 and `inf`. Such an edge is absent.
/// - [`strength`](Self::strength) is a total order in which zero is weakest. Plus and times respect
///   it: a stronger argument never gives a weaker result.
pub trait Algebra: Sized + 'static {
    /// A weight as the algorithms hold it.
    type Value: Clone + Eq + Hash + Debug + Send + Sync;

    /// What messages call the semiring.
    const NAME: &'static str;

    /// The edge weights that it takes. A question on a graph with any other is an error.
    const DOMAIN: Domain = Domain::Any;

    /// Whether plus picks the stronger of two values, and no value is stronger than one.
    ///
    /// Answers are then found by Dijkstra's method rather than by elimination, and words and paths
    /// are listed strongest first rather than shortest first.
    const SELECTIVE: bool = false;

    /// Whether x + x = x. If not, a query is first made to match each word in one way only.
    const IDEMPOTENT: bool = Self::SELECTIVE;

    /// The weight of no path at all.
    fn zero() -> Self::Value;

    /// The weight of the empty path.
    fn one() -> Self::Value;

    /// The weight of a choice between two paths.
    fn plus(a: &Self::Value, b: &Self::Value) -> Self::Value;

    /// The weight of one path after another.
    fn times(a: &Self::Value, b: &Self::Value) -> Self::Value;

    /// The weight of going round a cycle any number of times: 1 + x + x² + …
    ///
    /// In a [selective](Self::SELECTIVE) semiring this is one.
    fn star(cycle: &Self::Value) -> Self::Value;

    /// `Greater` if `a` is the stronger.
    fn strength(a: &Self::Value, b: &Self::Value) -> Ordering;

    /// The value of an edge.
    fn edge(weight: EdgeWeight) -> Self::Value;

    /// A value as results show it. `scale` is that of the edges that it was made of.
    fn weight(value: &Self::Value, scale: Scale) -> Result<Weight>;

    /// About how many machine operations one plus or times of this value takes.
    ///
    /// Limits and cancellation are checked by work done, so values that can grow long should say so.
    fn effort(_value: &Self::Value) -> usize {
        1
    }

    /// Whether `a` is the same as `b` or stronger.
    #[inline]
    fn no_worse(a: &Self::Value, b: &Self::Value) -> bool {
        Self::strength(a, b).is_ge()
    }
}
