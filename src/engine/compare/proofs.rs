//! Comparisons as the library asks for them, whatever the semiring.

use super::classes::classify;
use super::rounds::settle;
use super::{Aligned, Claim, Classes, FirstWords, Methods, Outcome, Verdict};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::Automaton;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The comparisons of one semiring.
pub trait Proofs: Sync {
    /// Both directions, left over right first. It gives up at the timeout.
    fn compare(&self, aligned: &Aligned<'_>, budget: &Budget) -> Result<[Outcome; 2]>;

    /// What both directions come to, even if a witness weighs too much to be shown.
    fn verdict(&self, aligned: &Aligned<'_>, budget: &Budget) -> Result<Verdict>;

    /// Groups languages that are equal, and orders the groups by strength.
    ///
    /// The languages must be of one graph, and not empty.
    fn classes(
        &self,
        languages: &[&Automaton],
        first_words: FirstWords<'_>,
        budget: &Budget,
    ) -> Result<Classes>;
}

/// Compares in `A` by a list of methods.
pub struct Prover<A: Algebra> {
    pub(super) methods: fn() -> Methods<A>,
}

impl<A: Algebra> Prover<A> {
    /// The prover that knows nothing of `A` but its laws.
    pub const GENERIC: Self = Self::new(Methods::generic);

    /// `methods` makes a fresh list for each claim.
    pub const fn new(methods: fn() -> Methods<A>) -> Self {
        Self { methods }
    }

    fn settle_both(
        &self,
        aligned: &Aligned<'_>,
        budget: &Budget,
    ) -> Result<[Outcome<A::Value>; 2]> {
        let [left, right] = aligned.automata();
        let [left_twins, right_twins] = &aligned.twins;
        let claims = [
            Claim::new(left, right, right_twins),
            Claim::new(right, left, left_twins),
        ];
        settle(claims, self.methods, budget)
    }
}

impl<A: Algebra> Proofs for Prover<A> {
    fn compare(&self, aligned: &Aligned<'_>, budget: &Budget) -> Result<[Outcome; 2]> {
        let [forward, backward] = self.settle_both(aligned, budget)?;
        let show = |value: &A::Value| aligned.reading().weight::<A>(value);
        Ok([forward.shown(show)?, backward.shown(show)?])
    }

    fn verdict(&self, aligned: &Aligned<'_>, budget: &Budget) -> Result<Verdict> {
        Ok(Verdict::of(&self.settle_both(aligned, budget)?))
    }

    fn classes(
        &self,
        languages: &[&Automaton],
        first_words: FirstWords<'_>,
        budget: &Budget,
    ) -> Result<Classes> {
        classify(languages, first_words, self.methods, budget)
    }
}
