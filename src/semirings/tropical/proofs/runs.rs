//! Sets each run of B against the rounded vector of all A's runs on the same word, with antichains.
//!
//! A large enough cap loses nothing if a side is bounded, which is the paper's Theorem 1.

use super::Subtractive;
use super::pushing::PushedSides;
use super::rounding::Window;
use crate::engine::automaton::{Automaton, State, Transition, Vector, Word};
use crate::engine::compare::antichains::{self, Defence, Order, Outline};
use crate::engine::compare::vector_pairs::{WordReader, covers};
use crate::engine::compare::{Claim, Finding, Method, Shared};
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Proves or refutes a claim, with a cap that grows while the witnesses are spurious.
pub struct CappedAntichains<A: Subtractive>(pub Shared<PushedSides<A>>);

impl<A: Subtractive> Method<A> for CappedAntichains<A> {
    fn name(&self) -> &'static str {
        "antichains of costs against each run"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let sides = self.0.get_or_compute(|| PushedSides::new(claim, budget))?;
        let search = |cap| {
            let window = Window::new(cap);
            let start = window.start(sides, budget)?;
            let defence = CappedRuns {
                sides,
                unpushed_b: claim.b,
                window,
            };
            antichains::search(&sides.b.shape, defence, start, Order::SmallestSet, budget)
        };
        claim.search_with_growing_cap(sides.caps(), search, budget)
    }
}

struct CappedRuns<'a, A: Subtractive> {
    sides: &'a PushedSides<A>,
    /// It has the same states and the same cheapest endings, and knows them already.
    unpushed_b: &'a Automaton,
    window: Window<A>,
}

impl<A: Subtractive> Defence for CappedRuns<'_, A> {
    type Position = Vector<A>;

    fn read(&mut self, costs: &Vector<A>, letter: Letter, budget: &Budget) -> Result<Vector<A>> {
        self.sides.a.step(costs, letter, budget)
    }

    fn after(&self, costs: &Vector<A>, step: &Transition, budget: &Budget) -> Result<Vector<A>> {
        let mut costs = costs.clone();
        let paid = self.sides.b.cost(step);
        self.window.shift(&mut costs, paid, budget)?;
        Ok(costs)
    }

    /// B can end for free, so A is lost once all its runs trail.
    fn refuting_ending(
        &self,
        costs: &Vector<A>,
        state: State,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        let b = self.unpushed_b;
        let level = &self.window.level;
        let all_trail = costs.iter().all(|(_, cost)| cost > level);
        if all_trail || (b.accepts(state) && self.sides.a.value(costs) > *level) {
            return b.strongest_ending::<A>(state, budget).map(Some);
        }
        Ok(None)
    }

    fn is_as_hard(&self, costs: &Vector<A>, other: &Vector<A>) -> bool {
        covers::<A>(other, costs)
    }

    fn outline(&self, costs: &Vector<A>) -> Outline {
        Outline::of(costs.iter().map(|(state, _)| *state))
    }

    fn effort(&self, costs: &Vector<A>, rivals: usize) -> usize {
        4 + rivals + 2 * costs.len()
    }
}
