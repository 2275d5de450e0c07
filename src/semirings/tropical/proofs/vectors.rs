//! Searches the words with a rounded vector for each side, both relative to B's cheapest run.
//!
//! It wins on large graphs with few labels, where the words are far fewer than the runs.

use super::Subtractive;
use super::pushing::PushedSides;
use super::rounding::Window;
use crate::engine::automaton::State;
use crate::engine::compare::vector_pairs::{self, VectorPair};
use crate::engine::compare::{Claim, Finding, Method, Shared};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Proves or refutes a claim, with a cap that grows while the witnesses are spurious.
pub struct RoundedVectors<A: Subtractive>(pub Shared<PushedSides<A>>);

impl<A: Subtractive> Method<A> for RoundedVectors<A> {
    fn name(&self) -> &'static str {
        "search of rounded cost vectors"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let sides = self.0.get_or_compute(|| PushedSides::new(claim, budget))?;
        let search = |cap| {
            let window = Window::<A>::new(cap);
            let start = VectorPair {
                ours: window.start(sides, budget)?,
                theirs: vec![(State::START, window.level.clone())],
            };
            let round = |pair: &mut VectorPair<A::Value>| round(pair, &window, budget);
            vector_pairs::search::<A>(&sides.a, &sides.b, start, &round, budget)
        };
        claim.search_with_growing_cap(sides.caps(), search, budget)
    }
}

/// Brings B's cheapest run back to level; then rounds A's costs up and B's down.
fn round<A: Subtractive>(
    pair: &mut VectorPair<A::Value>,
    window: &Window<A>,
    budget: &Budget,
) -> Result<()> {
    let cheapest = pair.theirs.iter().map(|(_, cost)| cost).min();
    let paid = A::remainder(cheapest.unwrap_or(&window.level), &window.level, budget)?;

    window.shift(&mut pair.ours, &paid, budget)?;
    for (_, cost) in &mut pair.theirs {
        *cost = A::remainder(cost, &paid, budget)?.min(window.limit.clone());
    }
    Ok(())
}
