//! Methods take turns, with an allowance of steps that triples each round.
//!
//! One that diverges therefore starves no other, and which of them settles a claim does not depend
//! on the clock.

use std::mem::take;

use super::method::ListedMethod;
use super::{Claim, Finding, Methods, Outcome};
use crate::engine::algebra::Algebra;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The first round allows so many steps, and so many more for each transition.
const FIRST_STEPS: u64 = 30_000;
const FIRST_STEPS_PER_TRANSITION: u64 = 8;
const GROWTH: u64 = 3;

/// Works on the claims side by side, until each is settled or out of methods, or time is up.
pub fn settle<A: Algebra, const N: usize>(
    claims: [Claim<'_, A>; N],
    methods: fn() -> Methods<A>,
    budget: &Budget,
) -> Result<[Outcome<A::Value>; N]> {
    let mut trials = claims.map(|claim| Trial::new(claim, methods()));
    budget.timed(|budget| play_rounds(&mut trials, budget))?;
    Ok(trials.map(Trial::outcome))
}

/// A claim, and the methods that are still at work on it.
pub struct Trial<'a, A: Algebra> {
    claim: Claim<'a, A>,
    waiting: Vec<ListedMethod<A>>,
    settled: Option<Outcome<A::Value>>,
}

impl<'a, A: Algebra> Trial<'a, A> {
    pub fn new(claim: Claim<'a, A>, methods: Methods<A>) -> Self {
        Self {
            claim,
            waiting: methods.0,
            settled: None,
        }
    }

    /// Gives each method a turn, until one settles the claim.
    pub fn play_round(&mut self, allowance: u64, budget: &Budget) -> Result<()> {
        for mut entry in take(&mut self.waiting) {
            let Some(finding) = self.take_turn(&mut entry, allowance, budget)? else {
                self.waiting.push(entry);
                continue;
            };

            self.settled = self.judge(finding, entry.method.name(), budget)?;
            if self.settled.is_some() {
                self.waiting.clear();
                break;
            }
        }
        Ok(())
    }

    /// What the rounds so far have come to.
    pub fn outcome(self) -> Outcome<A::Value> {
        let open = Outcome::Unknown(self.claim.established);
        self.settled.unwrap_or(open)
    }

    /// `None` if the method ran out of steps.
    fn take_turn(
        &mut self,
        entry: &mut ListedMethod<A>,
        allowance: u64,
        budget: &Budget,
    ) -> Result<Option<Finding>> {
        if self.claim.b.is_empty() {
            return Ok(Some(Finding::Proved));
        }
        let steps = entry.share.of(allowance);
        budget.attempt(steps, |budget| {
            entry.method.run(&mut self.claim, steps, budget)
        })
    }

    /// The outcome, if the finding settles the claim.
    fn judge(
        &self,
        finding: Finding,
        method: &'static str,
        budget: &Budget,
    ) -> Result<Option<Outcome<A::Value>>> {
        Ok(match finding {
            Finding::Proved => Some(Outcome::Holds { method }),
            Finding::Suspect(word) => {
                let weights = self.claim.refutation(&word, budget)?;
                weights.map(|weights| Outcome::Fails {
                    method,
                    word,
                    weights,
                })
            }
            Finding::Spent => None,
        })
    }
}

fn play_rounds<A: Algebra>(trials: &mut [Trial<'_, A>], budget: &Budget) -> Result<()> {
    let size = trials.iter().map(|trial| trial.claim.size()).max();
    let mut allowance = FIRST_STEPS + FIRST_STEPS_PER_TRANSITION * size.unwrap_or(0);

    while trials.iter().any(|trial| !trial.waiting.is_empty()) {
        for trial in &mut *trials {
            trial.play_round(allowance, budget)?;
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
    Ok(())
}
