//! The `boolean` semiring and its own methods.

mod algebra;
mod answers;
mod proofs;

pub use algebra::Boolean;
pub use answers::ANSWERS;
pub use proofs::PROOFS;
