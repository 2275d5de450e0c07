//! The library as a program outside the crate sees it.

mod answers;
mod comparisons;
mod graphs;
mod limits;
mod pairs;
mod released;
mod support;
