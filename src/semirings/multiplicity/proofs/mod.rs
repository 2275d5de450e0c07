//! Comparisons where weights add across paths and multiply along them.
//!
//! Equality is decided in polynomial time. Containment is undecidable in general, so each of the
//! other methods decides some kind of claim and tries its luck on the rest.

mod capping;
mod cone;
mod equality;
mod flow;
mod linear;
mod simplex;
mod simulation;

use super::Multiplicity;
use crate::engine::algebra::Algebra;
use crate::engine::compare::{Methods, Prover, Pumping, Shared, ShortWords};
use capping::CappedCounts;
use cone::{Cone, ReadingEnd};
use equality::LinearEquality;

/// A semiring of numbers under the usual + and ×, in which an edge weighs its number, the larger
/// is the stronger, and the star of one is infinity.
///
/// Its weights need not be whole. Taking each as its count of units multiplies the weight of a word
/// by the same power of ten on both sides, and so changes no claim.
pub trait Counting: Algebra {}

impl Counting for Multiplicity {}

/// Decides equality, and a claim whose B has finitely many words. With whole weights it also
/// decides, given the time, a claim of which either side is bounded.
pub const fn proofs<A: Counting>() -> Prover<A> {
    Prover::new(methods)
}

fn methods<A: Counting>() -> Methods<A> {
    let linear = Shared::default();
    let cone = |sweep| Cone {
        linear: Shared::clone(&linear),
        sweep,
    };
    Methods::opening()
        .then(ShortWords)
        .then(LinearEquality(linear.clone()))
        .then(CappedCounts)
        .then(cone(ReadingEnd::Forwards))
        .then(cone(ReadingEnd::Backwards))
        .then(Pumping)
}
