//! The `multiplicity` semiring and its own methods.

mod algebra;

pub use algebra::Multiplicity;
