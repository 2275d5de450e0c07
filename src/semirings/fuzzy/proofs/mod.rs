//! Comparisons where a path weighs as much as its worst edge. Two methods each decide every claim.

mod runs;
mod spheres;

use super::Bottleneck;
use crate::engine::compare::{Methods, Prover, ShortWords};
use runs::RunAntichains;
use spheres::SphereBySphere;

/// Decides every claim, given the time.
pub const fn proofs<A: Bottleneck>() -> Prover<A> {
    Prover::new(methods)
}

fn methods<A: Bottleneck>() -> Methods<A> {
    Methods::opening()
        .then(ShortWords)
        .then(RunAntichains)
        .then(SphereBySphere)
}
