//! The built-in semirings, a folder each: the instance, and the methods that only it has.

pub mod boolean;
pub mod fuzzy;
pub mod multiplicity;
pub mod real;
pub mod tropical;
pub mod viterbi;

#[cfg(test)]
mod tests;
