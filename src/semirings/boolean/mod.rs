//! The `boolean` semiring and its own methods.

mod algebra;
mod answers;
mod proofs;
mod spheres;

pub use algebra::Boolean;
pub use proofs::PROOFS;

use crate::engine::algebra::Weight;
use crate::engine::solver::{Profile, Solver};

pub const SOLVER: Solver = Solver {
    profile: Profile {
        meaning: "whether there is a path",
        sphere_phrase: |relation, k| {
            format!("words weighing {relation} {k}, where each weighs true, or 1")
        },
        ..Profile::of::<Boolean>()
    },
    answers: answers::ANSWERS,
    total: |automaton, _| Ok(Weight::from(!automaton.is_empty())),
    proofs: &PROOFS,
    ..Solver::with_spheres::<spheres::TruthSpheres>()
};

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(spheres::TruthSpheres);
