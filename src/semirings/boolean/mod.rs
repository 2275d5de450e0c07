//! The `boolean` semiring and its own methods.

mod algebra;
mod proofs;

pub use algebra::Boolean;
pub use proofs::PROOFS;
