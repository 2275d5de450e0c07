//! The `real` semiring and its own methods.

mod algebra;
mod proofs;

pub use algebra::Real;
pub use proofs::PROOFS;
