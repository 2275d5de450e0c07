//! The library as a program outside the crate sees it.

mod allocations;
mod answers;
mod attributes;
mod comparisons;
#[cfg(feature = "sparql")]
mod databases;
mod graphs;
mod joins;
mod limits;
mod node_tests;
mod pairs;
mod released;
mod semirings;
mod support;
