//! The `multiplicity` semiring and its own methods.

mod algebra;
mod ambiguity;
mod answers;
mod proofs;
mod spheres;

pub use algebra::Multiplicity;
pub use proofs::{Counting, proofs};
pub use spheres::CountSpheres;

use crate::engine::algebra::Weight;
use crate::engine::automaton::{Automaton, eliminate};
use crate::engine::solver::{Profile, Solver, total_by};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;
use crate::support::text::counted;

pub const SOLVER: Solver = Solver {
    profile: Profile {
        aliases: &["counting"],
        meaning: "the number of paths",
        sphere_phrase: |relation, k| format!("words spelled by {relation} {}", counted(k, "path")),
        ..Profile::of::<Multiplicity>()
    },
    answers: answers::ANSWERS,
    total,
    proofs: &proofs::<Multiplicity>(),
    ..Solver::with_spheres::<CountSpheres>()
};

/// Any cycle gives infinitely many paths, so there is never a system to solve.
fn total(automaton: &Automaton, budget: &Budget) -> Result<Weight> {
    if automaton.has_cycle(budget)? {
        return Ok(Number::INFINITY.into());
    }
    total_by::<Multiplicity>(eliminate::<Multiplicity>, automaton, budget)
}

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(CountSpheres);
