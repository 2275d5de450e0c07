//! The `fuzzy` semiring and its own methods, all of which serve any [`Bottleneck`] semiring.

mod algebra;
mod answers;
mod bottleneck;
mod clearances;
mod proofs;
mod spheres;

pub use algebra::Fuzzy;
pub use bottleneck::Bottleneck;
use clearances::clearances;
pub use proofs::proofs;
pub use spheres::ClearanceSpheres;

use crate::engine::solver::{Profile, Solver};
use crate::support::text::grouped;

pub const SOLVER: Solver = Solver {
    profile: Profile {
        meaning: "the lowest clearance, or shortest longest leg, of any path",
        sphere_phrase: |relation, k| {
            format!("words needing a clearance of {relation} {}", grouped(k))
        },
        ..Profile::of::<Fuzzy>()
    },
    ..solver::<Fuzzy>()
};

/// The methods of this folder, in any bottleneck semiring.
pub const fn solver<A: Bottleneck>() -> Solver {
    Solver {
        answers: answers::answers::<A>(),
        proofs: &const { proofs::<A>() },
        ..Solver::with_spheres::<ClearanceSpheres<A>>()
    }
}

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(ClearanceSpheres<Fuzzy>);
