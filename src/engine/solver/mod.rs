//! One semiring's way of answering every question, with its type erased.
//!
//! This is the seam between the engine and the instances. [`Solver::generic`] gives what works in
//! any semiring, and an instance replaces the parts for which it has something better.

mod paths;
mod profile;
mod side_by_side;
mod slicer;
mod weigher;

pub use paths::WeighedPath;
pub use profile::Profile;
pub use slicer::{Slicer, slicer};
pub use weigher::{Weigher, total_by};

use super::algebra::{Algebra, Reading, Weight};
use super::answer::{self, Answers};
use super::automaton::Automaton;
use super::compare::{Proofs, Prover};
use super::graph::IndexedGraph;
use super::join::{Joiner, joiner};
use super::reason::{ListWords, Spheres, list_all, list_in_generic_order};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The methods of one semiring. Weights cross this seam as [`Weight`].
#[derive(Clone, Copy)]
pub struct Solver {
    pub profile: Profile,
    /// How a graph is read, with its weights on or off; an error if it cannot be.
    pub reading: fn(&IndexedGraph, bool) -> Result<Reading>,
    pub answers: &'static dyn Answers,
    pub joiner: &'static dyn Joiner,
    pub weigher: &'static dyn Weigher,
    /// The plus of all accepting runs of a trim automaton.
    pub total: fn(&Automaton, &Budget) -> Result<Weight>,
    pub list_words: ListWords,
    /// Spheres, stripes and bounds for such a reading, if there are methods for them.
    pub slicer: fn(Reading) -> Option<&'static dyn Slicer>,
    pub proofs: &'static dyn Proofs,
}

impl Solver {
    /// The methods that need nothing but the trait.
    pub const fn generic<A: Algebra>() -> Self {
        Self {
            profile: Profile::of::<A>(),
            reading: IndexedGraph::reading_in::<A>,
            answers: answer::generic::<A>(),
            joiner: joiner::<A>(),
            weigher: weigher::weigher::<A>(),
            total: weigher::generic_total::<A>,
            list_words: list_in_generic_order::<A>,
            slicer: |_| None,
            proofs: &Prover::<A>::GENERIC,
        }
    }

    /// The generic methods, with spheres and with words listed through them.
    pub const fn with_spheres<S: Spheres>() -> Self {
        Self {
            list_words: list_all::<S>,
            slicer: |_| Some(slicer::<S>()),
            ..Self::generic::<S::Algebra>()
        }
    }
}

impl std::fmt::Debug for Solver {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.profile.name)
    }
}

/// The objects hold no state that a panic could leave half changed.
impl std::panic::RefUnwindSafe for Solver {}
