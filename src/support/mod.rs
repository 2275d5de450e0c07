//! What every layer leans on: budgets, errors, exact numbers and text.

pub mod budget;
pub mod decimal;
pub mod error;
pub mod id;
pub mod interner;
pub mod memory;
pub mod number;
mod numeral;
pub mod rounding;
pub mod text;
