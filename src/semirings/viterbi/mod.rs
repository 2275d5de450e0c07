//! The `viterbi` semiring and its own methods.

mod algebra;

pub use algebra::Viterbi;

impl super::tropical::Additive for Viterbi {}
