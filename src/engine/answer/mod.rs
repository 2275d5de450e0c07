//! Ans(Q): the pairs that a query joins, with their weights.
//!
//! Callers see [`Answers`]. A semiring gets it by naming its [`Kernels`], or takes the [`generic`]
//! ones. Listing and counting run the same searches, and differ only in their [`Collector`].

mod all_pairs;
mod between;
mod collector;
mod contract;
mod generic;
mod kernels;
mod labels;
mod lanes;
mod leaders;
mod merged;
mod moves;
mod packed;
mod ranking;
mod schedule;
mod searches;
mod sides;
mod strongest;
mod sums;
pub mod sweep;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
mod whole_product;

pub use between::{BOTH_ENDS, strongest_between};
pub use collector::{Collector, Wanted};
pub use contract::{Answer, Answers, Batch, Cutoff, Ends, Method, Strategy, Summary, Take};
pub use generic::{BySums, generic};
pub use kernels::{Blocks, Kernels, Search};
pub use labels::{PackedLabels, ProductLabels, ValueLabels};
pub use lanes::Lanes;
pub use merged::Merged;
pub use moves::{Moves, Place, PlaceTable};
pub use packed::{LaneTimes, Packed};
pub use searches::{Reached, Searches};
pub use strongest::ValueSearch;
pub use sums::{SUMS, sum_between};
pub use whole_product::WholeProduct;
