//! Whether one reason language is the same as another or stronger, word for word.
//!
//! Each direction is a [`Claim`], which the [`Method`]s that a semiring lists take turns to settle.
//! A method errs only against the claim: its proofs are exact, and its witnesses are weighed again
//! before they count. The methods here are sound in every semiring; an instance adds its own.

mod alignment;
pub mod antichains;
mod claim;
mod classes;
mod inclusion;
mod method;
mod proofs;
mod pumping;
mod ranking;
mod rounds;
#[cfg(test)]
mod tests;
mod twins;
pub mod vector_pairs;
mod verdict;

pub use alignment::{Aligned, Side};
pub use claim::Claim;
pub use classes::FirstWords;
pub use inclusion::{Inclusion, missing_word};
pub use method::{Finding, Method, Methods, Share, Shared};
pub use proofs::{Proofs, Prover};
pub use pumping::Pumping;
pub use ranking::Classes;
pub use twins::PathForPath;
pub use vector_pairs::ShortWords;
pub use verdict::{Established, Outcome, Verdict};
