//! The `real` semiring and its own methods.

mod algebra;

pub use algebra::Real;
