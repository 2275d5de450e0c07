//! The `tropical` semiring and its own methods.

mod additive;
mod algebra;
mod answers;
mod proofs;

pub use additive::Additive;
pub use algebra::Tropical;
pub use answers::ANSWERS;
pub use proofs::{Subtractive, proofs};
