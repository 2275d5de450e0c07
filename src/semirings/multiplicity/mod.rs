//! The `multiplicity` semiring and its own methods.

mod algebra;
mod proofs;

pub use algebra::Multiplicity;
pub use proofs::{Counting, proofs};
