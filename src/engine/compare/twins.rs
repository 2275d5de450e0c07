//! Matching two products state for state, in linear time.
//!
//! States are *twins* if they stand for the same node and query state. This settles a pair against
//! itself, and a graph against one with fewer or weaker edges.

use hashbrown::HashMap;

use super::{Claim, Finding, Method, Side};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::query::{Letter, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Proves a claim if each run of B is a run of A, state for twin state, and no weaker there.
pub struct PathForPath;

impl<A: Algebra> Method<A> for PathForPath {
    fn name(&self) -> &'static str {
        "path for path"
    }

    fn run(&mut self, claim: &mut Claim<'_, A>, _steps: u64, budget: &Budget) -> Result<Finding> {
        let twins: Option<Vec<State>> = claim.twins.iter().copied().collect();
        let Some(twins) = twins.filter(|twins| twins.first() == Some(&State::START)) else {
            return Ok(Finding::Spent);
        };

        for state in claim.b.states() {
            budget.spend(claim.b.from(state).len() + 1)?;
            if !is_matched(claim, state, &twins) {
                return Ok(Finding::Spent);
            }
        }
        Ok(Finding::Proved)
    }
}

/// For each state of one side, its twin among the states of the other.
///
/// Empty unless both start at the same node, since nothing else could match path for path.
pub(super) fn find_twins(
    of: Side<'_>,
    among: Side<'_>,
    budget: &Budget,
) -> Result<Vec<Option<State>>> {
    if places(of).next() != places(among).next() {
        return Ok(Vec::new());
    }

    let mut state_at = HashMap::new();
    for (place, state) in places(among).zip(among.product.automaton.states()) {
        budget.spend(4)?;
        state_at.insert(place, state);
    }

    let mut twins = Vec::new();
    for place in places(of) {
        budget.spend(4)?;
        twins.push(state_at.get(&place).copied());
    }
    Ok(twins)
}

/// The name of each state's node, and its query state.
fn places(side: Side<'_>) -> impl Iterator<Item = (&[u8], QueryState)> {
    let Side { graph, product } = side;
    let names = product.nodes.iter().map(|&node| graph.nodes.bytes(node));
    names.zip(product.query_states.iter().copied())
}

/// Whether the twin of a state of B does all that the state does, and as strongly.
fn is_matched<A: Algebra>(claim: &Claim<'_, A>, state: State, twins: &[State]) -> bool {
    let Claim { a, b, .. } = *claim;
    let twin = twins[state];
    if b.accepts(state) && !a.accepts(twin) {
        return false;
    }

    b.parallel_groups(state).all(|theirs| {
        let Transition { letter, target, .. } = theirs[0];
        let ours = leading_to(a.from(twin), letter, twins[target]);
        A::no_worse(&sum::<A>(a, ours), &sum::<A>(b, theirs))
    })
}

/// Those of a state's transitions that have one letter and target.
fn leading_to(steps: &[Transition], letter: Letter, target: State) -> &[Transition] {
    let first = steps.partition_point(|step| (step.letter, step.target) < (letter, target));
    let rest = &steps[first..];
    let count = rest.partition_point(|step| (step.letter, step.target) == (letter, target));
    &rest[..count]
}

fn sum<A: Algebra>(automaton: &Automaton, steps: &[Transition]) -> A::Value {
    let values = steps.iter().map(|step| automaton.lift::<A>(step.units));
    values.fold(A::zero(), |sum, value| A::plus(&sum, &value))
}
