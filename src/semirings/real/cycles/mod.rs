//! The exact sums within one strongly connected component: x = b + x·M in fractions.
//!
//! The series converges exactly when the spectral radius of M is below 1. Otherwise every sum of
//! the component is infinite, since each of its states reaches all the others.

mod divergence;
mod lifting;
mod modular;
#[cfg(test)]
mod tests;

use super::Real;
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{LinearSystem, eliminate};
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Number;

/// Up to this many unknowns, fractions stay so short that plain elimination is quickest.
const MAX_ELIMINATED: usize = 6;

/// The least solution of a system.
pub fn solve(system: LinearSystem<Number>, budget: &Budget) -> Result<Vec<Number>> {
    if system.size() <= MAX_ELIMINATED {
        return eliminate::<Real>(system, budget);
    }

    // Divergence mostly shows at once, and then the size does not matter.
    if system.inflow.contains(&Number::INFINITY) || divergence::is_plain(&system, budget)? {
        return Ok(vec![Number::INFINITY; system.size()]);
    }
    system.check_size(Real::NAME)?;
    match lifting::solve(&system, budget)? {
        Some(sums) => Ok(sums),
        None => eliminate::<Real>(system, budget),
    }
}
