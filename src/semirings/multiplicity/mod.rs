//! The `multiplicity` semiring and its own methods.

mod algebra;
mod answers;
mod proofs;

pub use algebra::Multiplicity;
pub use answers::ANSWERS;
pub use proofs::{Counting, proofs};
