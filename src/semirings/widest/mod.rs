//! The `widest` semiring: `fuzzy` with the order turned round.

mod algebra;
#[cfg(test)]
mod tests;

pub use algebra::Widest;

use super::fuzzy;
use crate::engine::algebra::{Reading, Scale};
use crate::engine::graph::IndexedGraph;
use crate::engine::solver::{Profile, Solver};
use crate::support::error::Result;
use crate::support::text::grouped;

pub const SOLVER: Solver = Solver {
    profile: Profile {
        aliases: &["bottleneck"],
        meaning: "the capacity of the widest path, which is that of its weakest link",
        sphere_phrase: |relation, k| format!("words with a capacity of {relation} {}", grouped(k)),
        stripes_descend: true,
        ..Profile::of::<Widest>()
    },
    reading,
    ..fuzzy::solver::<Widest>()
};

/// With the lowest ceiling that will do, costs are as small as the weights and fit the same kernels.
fn reading(graph: &IndexedGraph, weights_on: bool) -> Result<Reading> {
    let reading = graph.reading_in::<Widest>(weights_on)?;
    if !reading.weighted {
        return Ok(reading);
    }
    Ok(reading.rescaled(Scale {
        ceiling: graph.greatest_finite_units() + 1,
        ..reading.scale
    }))
}

#[cfg(test)]
crate::engine::reason::tests::test_reasons!(fuzzy::ClearanceSpheres<Widest>);
