//! A strongest path of one pair where a path can gain by growing, by Bellman and Ford's method.

use std::mem::{replace, take};

use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, State};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The nodes of a strongest path; empty if the pair is no answer. Where a cycle makes every path
/// weaker than some other, it is one of the shortest.
pub fn strongest_path<A: Algebra>(product: &Product, budget: &Budget) -> Result<Vec<NodeId>> {
    let automaton = &product.automaton;
    let Some(start) = automaton.start_state() else {
        return Ok(Vec::new());
    };

    let run = match strongest_run::<A>(automaton, start, budget)? {
        Some(run) => run,
        None => {
            let word = automaton.shortest_ending(start, budget)?;
            let by_node = |state: State| product.nodes[state].get();
            automaton.strongest_run::<A>(&word, &by_node, budget)?
        }
    };
    Ok(run.into_iter().map(|state| product.nodes[state]).collect())
}

/// The states of a strongest accepting run; `None` if some cycle gains.
fn strongest_run<A: Algebra>(
    automaton: &Automaton,
    start: State,
    budget: &Budget,
) -> Result<Option<Vec<State>>> {
    let mut values = vec![A::zero(); automaton.len()];
    let mut parents: Vec<Option<State>> = vec![None; automaton.len()];
    let mut is_pending = vec![false; automaton.len()];
    let mut pending = vec![start];
    values[start] = A::one();

    let mut round: usize = 0;
    while !pending.is_empty() {
        for state in take(&mut pending) {
            is_pending[state] = false;
            for step in automaton.from(state) {
                budget.spend(A::effort(&values[state]))?;
                let offer = A::times(&values[state], &automaton.lift::<A>(step.units));
                if !A::no_worse(&values[step.target], &offer) {
                    values[step.target] = offer;
                    parents[step.target] = Some(state);
                    if !replace(&mut is_pending[step.target], true) {
                        pending.push(step.target);
                    }
                }
            }
        }

        // A gaining cycle soon shows among the parents, long before the rounds run out.
        round += 1;
        let is_check_due = round.is_power_of_two() || pending.is_empty();
        if round > automaton.len() || (is_check_due && has_cycle(&parents)) {
            return Ok(None);
        }
    }

    let accepting = automaton.accepting_states();
    let last = accepting.min_by(|&a, &b| A::strength(&values[b], &values[a]));
    let mut run = Vec::from_iter(std::iter::successors(last, |&state| parents[state]));
    run.reverse();
    Ok(Some(run))
}

fn has_cycle(parents: &[Option<State>]) -> bool {
    // For each state, the first state from which it was reached by going up.
    let mut walks: Vec<Option<State>> = vec![None; parents.len()];
    for origin in State::all(parents.len()) {
        let mut next = Some(origin);
        while let Some(state) = next {
            match walks[state] {
                Some(walk) if walk == origin => return true,
                Some(_) => break,
                None => walks[state] = Some(origin),
            }
            next = parents[state];
        }
    }
    false
}
