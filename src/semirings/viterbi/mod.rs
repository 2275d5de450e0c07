//! The `viterbi` semiring: `tropical` under a logarithm, computed exactly.

mod additive;
mod algebra;
mod answers;
mod proofs;

pub use algebra::Viterbi;
pub use proofs::PROOFS;

use super::tropical::CostSpheres;
use crate::engine::solver::{Profile, Solver};

pub const SOLVER: Solver = Solver {
    profile: Profile {
        aliases: &["reliability"],
        meaning: "the reliability of the most reliable path, the product of its weights",
        sphere_phrase: |relation, k| format!("words with a reliability of {relation} {k}"),
        stripes_descend: true,
        ..Profile::of::<Viterbi>()
    },
    answers: answers::ANSWERS,
    proofs: &PROOFS,
    ..Solver::with_spheres::<CostSpheres<Viterbi>>()
};

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(CostSpheres<Viterbi>);
