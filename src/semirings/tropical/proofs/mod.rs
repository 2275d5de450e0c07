//! Comparisons where costs add up. They are undecidable in general (Krob, 1994), so each method
//! decides some kind of claim and tries its luck on the rest.

mod cycles;
mod pushing;
mod rounding;
mod runs;
mod subtraction;
mod vectors;

pub use subtraction::Subtractive;

use crate::engine::compare::{
    Claim, Finding, Method, Methods, Prover, Pumping, Shared, ShortWords,
};
use crate::support::budget::Budget;
use crate::support::error::Result;
use cycles::NegativeCycle;
use runs::CappedAntichains;
use vectors::RoundedVectors;

/// Decides a claim, given the time, if A is unambiguous or B is bounded; and most others.
pub const fn proofs<A: Subtractive>() -> Prover<A> {
    Prover::new(methods)
}

fn methods<A: Subtractive>() -> Methods<A> {
    let pushed = Shared::default();
    Methods::opening()
        .then(WithHeadroom(ShortWords))
        .then(WithHeadroom(NegativeCycle))
        .then(WithHeadroom(CappedAntichains(pushed.clone())))
        .then(WithHeadroom(RoundedVectors(pushed)))
        .then(WithHeadroom(Pumping))
}

/// A method that is tried only if A has some word, and the sums that it compares cannot overflow.
struct WithHeadroom<M>(M);

impl<A: Subtractive, M: Method<A>> Method<A> for WithHeadroom<M> {
    fn name(&self) -> &'static str {
        self.0.name()
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, steps: u64, budget: &Budget) -> Result<Finding> {
        let has_headroom = A::has_headroom(claim.a, budget)? && A::has_headroom(claim.b, budget)?;
        if !has_headroom || claim.a.is_empty() {
            return Ok(Finding::Spent);
        }
        self.0.run(claim, steps, budget)
    }
}
