//! The edges that take part in an answer, and those without which it is none.

use crate::engine::automaton::{Automaton, State};
use crate::engine::graph::{LabelId, NodeId};
use crate::engine::product::Product;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::interner::Interner;

/// An edge of the graph, whichever way a path walks it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct UsedEdge {
    pub source: NodeId,
    pub label: LabelId,
    pub target: NodeId,
    /// As the semiring reads them.
    pub units: u64,
    /// Tells apart parallel edges that read the same.
    copy: u32,
}

/// The edges, nearest the source first, and for each transition of the product the number of its edge.
pub(super) fn used_edges(product: &Product, budget: &Budget) -> Result<(Vec<UsedEdge>, Vec<u32>)> {
    let (mut edges, mut edge_of) = (Interner::default(), Vec::new());
    for state in product.automaton.states() {
        budget.spend(4 * product.automaton.from(state).len() + 1)?;
        for (copy, step) in product
            .automaton
            .from(state)
            .chunk_by(|a, b| a == b)
            .flat_map(|same| (0..).zip(same))
        {
            let (near, far) = (product.nodes[state], product.nodes[step.target]);
            let (source, target) = if step.letter.is_backward() {
                (far, near)
            } else {
                (near, far)
            };
            edge_of.push(
                edges
                    .insert_full(UsedEdge {
                        source,
                        label: step.letter.label(),
                        target,
                        units: step.units,
                        copy,
                    })
                    .0 as u32,
            );
        }
    }
    Ok((edges.into_iter().collect(), edge_of))
}

/// Each edge on a matching path, and whether it is on all of them.
pub fn lineage(product: &Product, budget: &Budget) -> Result<Vec<(UsedEdge, bool)>> {
    let (automaton, (edges, edge_of)) = (&product.automaton, used_edges(product, budget)?);
    let (mut critical, mut uses) = (vec![false; edges.len()], vec![0u32; edges.len()]);
    edge_of.iter().for_each(|&edge| uses[edge as usize] += 1);
    let run = shortest_run(automaton, |_| true, budget)?.unwrap_or_default();
    for position in bridges(automaton, &run, budget)? {
        critical[edge_of[position] as usize] = true;
    }
    // An edge that serves several transitions may be critical although none of them is.
    let mut suspects: Vec<u32> = run.iter().map(|&position| edge_of[position]).collect();
    suspects.retain(|&edge| uses[edge as usize] > 1 && !critical[edge as usize]);
    while let Some(edge) = suspects.pop() {
        match shortest_run(automaton, |position| edge_of[position] != edge, budget)? {
            None => critical[edge as usize] = true,
            Some(detour) => {
                let on_detour: hashbrown::HashSet<u32> =
                    detour.iter().map(|&position| edge_of[position]).collect();
                suspects.retain(|suspect| on_detour.contains(suspect));
            }
        }
    }
    Ok(edges.into_iter().zip(critical).collect())
}

/// The positions of the transitions of a shortest accepting run that uses only `allowed` ones.
fn shortest_run(
    automaton: &Automaton,
    allowed: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let mut came_by: Vec<Option<(State, usize)>> = vec![None; automaton.len()];
    let mut queue: std::collections::VecDeque<State> = automaton.states().take(1).collect();
    while let Some(state) = queue.pop_front() {
        if automaton.accepts(state) {
            let back = std::iter::successors(came_by[state], |&(before, _)| came_by[before]);
            let mut run: Vec<usize> = back.map(|(_, position)| position).collect();
            run.reverse();
            return Ok(Some(run));
        }
        budget.spend(automaton.from(state).len() + 1)?;
        for position in automaton
            .positions(state)
            .filter(|&position| allowed(position))
        {
            let next = automaton.transitions()[position].target;
            if next != State::START && came_by[next].is_none() {
                came_by[next] = Some((state, position));
                queue.push_back(next);
            }
        }
    }
    Ok(None)
}

/// The transitions of `run` that every accepting run takes, in linear time: those that no detour
/// from an earlier state of the run gets past.
fn bridges(automaton: &Automaton, run: &[usize], budget: &Budget) -> Result<Vec<usize>> {
    let states: Vec<State> = [State::START]
        .into_iter()
        .chain(
            run.iter()
                .map(|&position| automaton.transitions()[position].target),
        )
        .collect();
    let place: hashbrown::HashMap<State, usize> = states.iter().copied().zip(0..).collect();
    let (mut seen, mut furthest, mut bridges) = (vec![false; automaton.len()], 0, Vec::new());
    for (index, &taken) in run.iter().enumerate() {
        let mut stack = vec![states[index]];
        while let Some(state) = stack.pop() {
            budget.spend(automaton.from(state).len() + 1)?;
            for next in automaton
                .positions(state)
                .filter(|&position| position != taken)
                .map(|position| automaton.transitions()[position].target)
            {
                match place.get(&next) {
                    Some(&rejoined) => furthest = furthest.max(rejoined),
                    None if automaton.accepts(next) => furthest = run.len(),
                    None if !std::mem::replace(&mut seen[next], true) => stack.push(next),
                    None => {}
                }
            }
        }
        if furthest <= index {
            bridges.push(taken);
        }
    }
    Ok(bridges)
}
