//! The `real` semiring and its own methods.

mod algebra;
mod cycles;
mod proofs;
mod spheres;

pub use algebra::Real;
pub use proofs::PROOFS;

use super::multiplicity::CountSpheres;
use crate::engine::algebra::Reading;
use crate::engine::answer::BySums;
use crate::engine::solver::{Profile, Slicer, Solver, slicer, total_by};

pub const SOLVER: Solver = Solver {
    profile: Profile {
        meaning: "the sum over all paths of their products, such as a share owned through holdings",
        ..Profile::of::<Real>()
    },
    answers: &BySums::<Real> {
        solve: cycles::solve,
    },
    total: |automaton, budget| total_by::<Real>(cycles::solve, automaton, budget),
    slicer: slicer_for,
    proofs: &PROOFS,
    ..Solver::generic::<Real>()
};

/// On whole weights this is `multiplicity`, in which more can be decided.
fn slicer_for(reading: Reading) -> Option<&'static dyn Slicer> {
    Some(match reading.scale.places {
        0 => slicer::<CountSpheres>(),
        _ => slicer::<spheres::ShareSpheres>(),
    })
}

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(spheres::ShareSpheres);
