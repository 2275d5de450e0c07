//! The `tropical` semiring and its own methods, most of which serve any [`Additive`] semiring.

mod additive;
mod algebra;
mod answers;
mod bounds;
mod proofs;
mod spheres;

pub use additive::Additive;
pub use algebra::Tropical;
pub use proofs::{Subtractive, proofs};
pub use spheres::{CostSpheres, mask};

use crate::engine::solver::{Profile, Solver};
use crate::support::text::grouped;

pub const SOLVER: Solver = Solver {
    profile: Profile {
        meaning: "the cost of the cheapest path",
        sphere_phrase: |relation, k| format!("words costing {relation} {}", grouped(k)),
        ..Profile::of::<Tropical>()
    },
    answers: answers::ANSWERS,
    proofs: &proofs::<Tropical>(),
    ..Solver::with_spheres::<CostSpheres<Tropical>>()
};

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(CostSpheres<Tropical>);
