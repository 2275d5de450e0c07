//! Sets each run of B against the vector of all A's runs on the same word, with antichains.
//!
//! Every cost is that of some edge, so the vectors are finitely many and the search always ends.

use std::sync::Arc;

use crate::engine::automaton::{Automaton, CostsToGo, State, Transition, Word};
use crate::engine::compare::antichains::{self, Defence, Order, Outline};
use crate::engine::compare::{Claim, Finding, Method};
use crate::engine::query::Letter;
use crate::semirings::fuzzy::Bottleneck;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Decides a claim in one search for all weights.
pub struct RunAntichains;

impl<A: Bottleneck> Method<A> for RunAntichains {
    fn name(&self) -> &'static str {
        "antichains of costs against each run"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let Claim { a, b, .. } = *claim;
        let defence = BottleneckRuns::<A> {
            a,
            b,
            our_costs_to_go: a.costs_to_go(budget)?,
            their_costs_to_go: b.costs_to_go(budget)?,
        };
        let start = Standing {
            floor: A::one(),
            costs: a.start::<A>(),
        };
        let found = antichains::search(b, defence, start, Order::SmallestSet, budget)?;
        Ok(Finding::of_complete_search(found))
    }
}

struct BottleneckRuns<'a, A: Bottleneck> {
    a: &'a Automaton,
    b: &'a Automaton,
    our_costs_to_go: Arc<CostsToGo<A>>,
    their_costs_to_go: Arc<CostsToGo<A>>,
}

/// A's costs beside one run of B.
struct Standing {
    /// What B's run costs so far. A gains nothing by being below it, so its costs are raised to it.
    floor: u64,
    costs: Vec<(State, u64)>,
}

impl<A: Bottleneck> Defence for BottleneckRuns<'_, A> {
    type Position = Standing;

    fn read(&mut self, standing: &Standing, letter: Letter, budget: &Budget) -> Result<Standing> {
        Ok(Standing {
            floor: standing.floor,
            costs: self.a.step::<A>(&standing.costs, letter, budget)?,
        })
    }

    fn after(&self, standing: &Standing, step: &Transition, _budget: &Budget) -> Result<Standing> {
        let floor = standing.floor.max(self.b.lift::<A>(step.units));
        let raised = |&(state, cost): &(State, u64)| (state, cost.max(floor));
        let costs = standing.costs.iter().map(raised).collect();
        Ok(Standing { floor, costs })
    }

    fn refuting_ending(
        &self,
        Standing { floor, costs }: &Standing,
        state: State,
        budget: &Budget,
    ) -> Result<Option<Word>> {
        let at_best = |&(state, cost): &(State, u64)| cost.max(self.our_costs_to_go[state].cost);
        let our_best = costs.iter().map(at_best).min().unwrap_or_else(A::zero);
        let their_best = self.their_costs_to_go[state].cost.max(*floor);

        let loses_here = self.b.accepts(state) && self.a.value::<A>(costs) > *floor;
        if loses_here || our_best > their_best {
            return self.b.strongest_ending::<A>(state, budget).map(Some);
        }
        Ok(None)
    }

    fn is_as_hard(&self, standing: &Standing, other: &Standing) -> bool {
        let mut rest = other.costs.iter();
        let is_matched = |&(state, cost): &(State, u64)| {
            let entry = rest.find(|&&(other_state, _)| other_state >= state);
            entry.is_some_and(|&(other_state, other_cost)| {
                other_state == state && other_cost <= cost.max(other.floor)
            })
        };
        standing.floor <= other.floor && standing.costs.iter().all(is_matched)
    }

    fn outline(&self, standing: &Standing) -> Outline {
        Outline::of(standing.costs.iter().map(|&(state, _)| state))
    }

    fn effort(&self, standing: &Standing, rivals: usize) -> usize {
        4 + rivals + 2 * standing.costs.len()
    }

    /// The cheapest runs of B go first, as they are the hardest to match.
    fn rank(&self, standing: &Standing) -> u64 {
        standing.floor
    }
}
