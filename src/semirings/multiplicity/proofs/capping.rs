//! Searches the words with counts that are cut off at a cap: A's stop there, and B's beyond it
//! become infinite. Once the cap passes the bound of either side, nothing is lost.

use std::iter::successors;

use super::Counting;
use crate::engine::automaton::{Automaton, Vector};
use crate::engine::compare::vector_pairs::{self, VectorPair};
use crate::engine::compare::{Claim, Finding, Method};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Proves or refutes a claim, with a cap that doubles while the witnesses are spurious.
pub struct CappedCounts;

impl<A: Counting> Method<A> for CappedCounts {
    fn name(&self) -> &'static str {
        "search of capped counts"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        // Fractions under a cap never run out.
        if !has_whole_weights(claim.a) || !has_whole_weights(claim.b) {
            return Ok(Finding::Spent);
        }

        let infinity = A::star(&A::one());
        let search = |cap: A::Value| {
            let round = |pair: &mut VectorPair<A::Value>| {
                replace_beyond::<A>(&mut pair.ours, &cap, &cap);
                replace_beyond::<A>(&mut pair.theirs, &cap, &infinity);
                Ok(())
            };
            vector_pairs::search::<A>(claim.a, claim.b, claim.start(), &round, budget)
        };

        let powers_of_two = successors(Some(A::one()), |cap| Some(A::plus(cap, cap)));
        claim.search_with_growing_cap(powers_of_two.skip(1), search, budget)
    }
}

fn has_whole_weights(automaton: &Automaton) -> bool {
    let one = automaton.reading.scale.units_of_one();
    let mut steps = automaton.transitions().iter();
    one == 1 || steps.all(|step| step.units.is_multiple_of(one))
}

fn replace_beyond<A: Counting>(vector: &mut Vector<A>, cap: &A::Value, replacement: &A::Value) {
    for (_, count) in vector {
        if !A::no_worse(cap, count) {
            count.clone_from(replacement);
        }
    }
}
