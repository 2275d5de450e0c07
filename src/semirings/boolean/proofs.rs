//! Comparisons in `boolean`, where having the words is all there is to a claim.

use super::Boolean;
use crate::engine::compare::antichains::Order;
use crate::engine::compare::{
    Claim, Finding, Inclusion, Method, Methods, PathForPath, Prover, Share, ShortWords,
};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Decides every claim, given the time.
pub const PROOFS: Prover<Boolean> = Prover::new(methods);

/// The breadth-first searches are there for their short witnesses; the other one proves faster.
fn methods() -> Methods<Boolean> {
    let inclusion = |order| WordsAlone(Inclusion(order));
    Methods::none()
        .then(PathForPath)
        .then_with(Share::Eighth, inclusion(Order::ShortestWord))
        .then_with(Share::Eightfold, inclusion(Order::SmallestSet))
        .then_with(Share::Eighth, ShortWords)
}

/// Inclusion as a whole proof, since a word that both sides have is true in both.
struct WordsAlone(Inclusion);

impl Method<Boolean> for WordsAlone {
    fn name(&self) -> &'static str {
        Method::<Boolean>::name(&self.0)
    }

    fn run(
        &mut self,
        claim: &mut Claim<'_, Boolean>,
        steps: u64,
        budget: &Budget,
    ) -> Result<Finding> {
        claim.prove_on_shared_words();
        self.0.run(claim, steps, budget)
    }
}
