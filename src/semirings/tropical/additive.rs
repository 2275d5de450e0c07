//! What the methods of this folder need of a semiring.

use super::Tropical;
use crate::engine::algebra::Algebra;

/// A selective semiring in which costs add up, at least under a logarithm: times keeps unequal
/// values apart, and enough of any edge that is not free passes every cost.
///
/// Values sort as costs do, the cheapest first.
pub trait Additive: Algebra<Value: Ord> {}

impl Additive for Tropical {}
