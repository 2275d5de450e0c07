//! The `tropical` semiring and its own methods.

mod additive;
mod algebra;

pub use additive::Additive;
pub use algebra::Tropical;
