//! The `fuzzy` semiring and its own methods.

mod algebra;
mod answers;
mod proofs;

pub use algebra::Fuzzy;
pub use answers::answers;
pub use proofs::proofs;

use crate::engine::algebra::PackedCost;

/// A semiring of costs whose times is max, so that a path weighs as much as its worst edge.
/// All methods of this folder serve any such semiring.
pub trait Bottleneck: PackedCost {}

impl Bottleneck for Fuzzy {}
