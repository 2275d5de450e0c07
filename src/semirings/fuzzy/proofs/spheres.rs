//! The paper's Theorem 1: a claim holds if each inner sphere of A includes that of B.
//!
//! A graph can have thousands of distinct weights. One inclusion covers a whole range of them, if
//! A's sphere at its low end includes B's at its high end; if not, the range is halved.

use crate::engine::automaton::Automaton;
use crate::engine::compare::antichains::Order;
use crate::engine::compare::{Claim, Finding, Method, missing_word};
use crate::semirings::fuzzy::{Bottleneck, clearances};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Decides a claim by inclusions of plain languages.
pub struct SphereBySphere;

impl<A: Bottleneck> Method<A> for SphereBySphere {
    fn name(&self) -> &'static str {
        "inclusion sphere by sphere"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let costs = clearances::<A>(claim.b, budget)?;
        let mut ranges = vec![&costs[..]];

        while let Some(range) = ranges.pop() {
            let (Some(&low), Some(&high)) = (range.first(), range.last()) else {
                continue;
            };
            let ours = inner_sphere::<A>(claim.a, low, budget)?;
            let theirs = inner_sphere::<A>(claim.b, high, budget)?;
            let Some(word) = missing_word(&ours, &theirs, Order::SmallestSet, budget)? else {
                continue;
            };

            if range.len() == 1 || claim.is_refuted_by(&word, budget)? {
                return Ok(Finding::Suspect(word));
            }
            let (lower, upper) = range.split_at(range.len() / 2);
            ranges.extend([upper, lower]);
        }
        Ok(Finding::Proved)
    }
}

/// The words that cost at most `radius`.
fn inner_sphere<A: Bottleneck>(
    automaton: &Automaton,
    radius: u64,
    budget: &Budget,
) -> Result<Automaton> {
    let part = automaton.restricted(budget, |step| automaton.lift::<A>(step.units) <= radius)?;
    Ok(part.automaton)
}
