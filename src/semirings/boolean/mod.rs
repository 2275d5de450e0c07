//! The `boolean` semiring and its own methods.

mod algebra;

pub use algebra::Boolean;
