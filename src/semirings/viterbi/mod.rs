//! The `viterbi` semiring and its own methods.

mod algebra;
mod answers;
mod proofs;

pub use algebra::Viterbi;
pub use answers::ANSWERS;
pub use proofs::PROOFS;

impl super::tropical::Additive for Viterbi {}
