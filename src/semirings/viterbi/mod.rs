//! The `viterbi` semiring and its own methods.

mod algebra;
mod proofs;

pub use algebra::Viterbi;
pub use proofs::PROOFS;

impl super::tropical::Additive for Viterbi {}
