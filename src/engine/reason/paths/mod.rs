//! The paths themselves. With a letter of its own on each transition, paths are words, and they
//! list and count like them.
//!
//! The product must come from an unambiguous query automaton, or a path would appear once for each run.

mod filter;
mod language;
mod repetition;

pub use filter::{PathFilter, PathKind};
pub use language::{PathLanguage, RunListing};
