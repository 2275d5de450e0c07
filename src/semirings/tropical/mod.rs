//! The `tropical` semiring and its own methods.

mod additive;
mod algebra;
mod proofs;

pub use additive::Additive;
pub use algebra::Tropical;
pub use proofs::{Subtractive, proofs};
