//! Regular path queries with semiring provenance, after Grahne and Thomo's *Provenance for Regular Path
//! Queries*: which pairs of nodes a path pattern joins, at what weight, and why.
//!
//! ```
//! use rpq::{Graph, Semiring, Verdict};
//!
//! let graph = Graph::from_edges([
//!     ("a", "road", "c", "10"),
//!     ("a", "road", "b", "2.5"),
//!     ("b", "rail", "c", "3"),
//! ])?; // or Graph::load("edges.csv")?
//! let question = graph.ask("(road|rail)+", Semiring::Tropical)?;
//!
//! let answers = question.answers(Some("a"), None)?;
//! assert_eq!((answers[1].target, answers[1].weight.to_string()), ("c", "5.5".into()));
//!
//! let why = question.why("a", "c", 10)?;
//! assert_eq!(why.reasons[0].word, ["road", "rail"]);
//! assert_eq!(why.reasons[0].path, ["a", "b", "c"]);
//! assert_eq!(why.regex.as_deref(), Some("road/rail?"));
//!
//! assert_eq!(question.compare(("a", "b"), ("a", "c"))?, Verdict::Incomparable);
//! # Ok::<(), rpq::Error>(())
//! ```
//!
//! Everything else, spheres and pictures included, is reached through the `rpq` program and its JSON
//! output. `docs/architecture.md` is the tour of the modules.

mod engine;
mod io;
mod library;
mod shell;
mod support;
#[cfg(test)]
mod testing;

pub use engine::algebra::{Semiring, Weight};
pub use engine::compare::Verdict;
pub use io::{Column, ColumnUse, DecimalMark, FileFormat, FileWarning, LoadOptions, LoadReport};
pub use library::{Answer, Explanation, Graph, Question, Reason};
#[doc(hidden)]
pub use shell::terminal::main as run_shell;
pub use support::budget::Exhausted;
pub use support::decimal::Decimal;
pub use support::error::{Error, ErrorKind, Remedy, Result};
#[doc(hidden)]
pub use support::memory::MeteredAllocator;
