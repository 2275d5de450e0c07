//! Regular path queries with semiring provenance, after Grahne and Thomo's *Provenance for Regular
//! Path Queries*: which pairs of nodes a path pattern joins, at what weight, and why.
//!
//! The `rpq` program is a client of this library, so all that it answers is here as data.
//!
//! # Graph, question, pair
//!
//! A [`Graph`] is asked a query in a [`Semiring`], which gives a [`Question`].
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
//! assert_eq!(question.select(None, None)?.count()?.total, 3);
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
//! A [`Selection`] streams, counts and classifies answers. A [`Pair`] knows everything about two
//! nodes:
//!
//! | method | question |
//! |---|---|
//! | [`why`](Pair::why), [`reasons`](Pair::reasons) | Which words do the matching paths spell? |
//! | [`stops`](Pair::stops) | If there are none, how far do the paths get? |
//! | [`weigh`](Pair::weigh) | What does this word weigh? |
//! | [`sphere`](Pair::sphere) | Which words weigh at most, at least or exactly K? |
//! | [`stripes`](Pair::stripes) | Which weights occur, and for how many words? |
//! | [`bound`](Pair::bound) | Is there a heaviest word? |
//! | [`paths`](Pair::paths) | Which paths match? |
//! | [`lineage`](Pair::lineage), [`how`](Pair::how) | On which edges, combined how? |
//! | [`compare`](Pair::compare) | Are its reasons stronger than another pair's, in any graph? |
//! | [`automaton`](Pair::automaton) | What is the product that all this is read from? |
//!
//! ```
//! use rpq::{Bound, Graph, Semiring, SphereKind};
//!
//! let graph = Graph::from_edges([("a", "loop", "a", "2"), ("a", "exit", "b", "1")])?;
//! let pair = graph.ask("loop*/exit", Semiring::Tropical)?.pair("a", "b")?;
//!
//! let third = &pair.stripes(10)?.stripes[2];
//! assert_eq!(format!("{} {}", third.example, third.weight), "loop/loop/exit 5");
//!
//! let cheap = pair.sphere(SphereKind::Inner, "7.5")?.reasons(10)?;
//! assert_eq!(cheap.regex.as_deref(), Some("loop{0,3}/exit"));
//!
//! let Bound::Unbounded { growth, .. } = pair.bound()? else { panic!("the loop costs") };
//! assert_eq!(growth.pattern, "loop^n exit");
//! # Ok::<(), rpq::Error>(())
//! ```
//!
//! # What if
//!
//! A graph never changes. An [`Editor`] makes another, and pairs compare across graphs.
//!
//! ```
//! use rpq::{Containment, Graph, Limits, Semiring, Verdict};
//!
//! let before = Graph::from_edges([("a", "road", "b", "4"), ("a", "rail", "b", "1")])?;
//! let mut editor = before.edit();
//! editor.remove("a", "rail", "b", None)?;
//! let after = editor.graph(&Limits::default())?;
//!
//! let was = before.ask("_+", Semiring::Tropical)?.pair("a", "b")?;
//! let is = after.ask("_+", Semiring::Tropical)?.pair("a", "b")?;
//! let comparison = is.compare(&was)?;
//! assert_eq!(comparison.verdict, Verdict::Weaker);
//!
//! let Containment::Fails { witness, .. } = comparison.forward else { panic!("a way is lost") };
//! assert_eq!(witness.word.to_string(), "rail");
//! # Ok::<(), rpq::Error>(())
//! ```
//!
//! # Everything else
//!
//! - A [`Context`] holds what questions are asked with: the semiring, weights on or off, named
//!   queries, RDF prefixes, [`Limits`] and a [`Cache`] of products.
//! - A type that implements [`Algebra`] is a semiring of your own, for [`Graph::ask_in`].
//! - Every call can be cancelled and watched through a [`Monitor`]. A search that may never end
//!   stops at the timeout, gives what it has, and says what was [`Exhausted`]. What a result
//!   claims is proved.
//! - [`Graph::load_with`] takes [`LoadOptions`] and gives a [`LoadReport`]. A [`Database`] is a
//!   graph that stays in PostgreSQL or behind a SPARQL endpoint.
//! - Weights are exact, and so they go in as text. What does not stop a call is a [`Warning`].
//! - Graphs, questions and results are `Send` and `Sync`.
//!
//! `grammar.md` has the syntax of queries, and `docs/architecture.md` is the tour of the modules.

#![deny(missing_docs)]

mod engine;
mod io;
mod library;
mod semirings;
mod shell;
mod support;
#[cfg(test)]
mod testing;

pub use library::*;
#[doc(hidden)]
pub use shell::terminal::main as run_shell;
pub use support::error::{Error, ErrorKind, Remedy, Result};
#[doc(hidden)]
pub use support::memory::MeteredAllocator;
