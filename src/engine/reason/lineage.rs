//! The edges that take part in an answer, and those without which it is none.

use std::collections::VecDeque;
use std::iter::successors;
use std::mem::replace;

use hashbrown::{HashMap, HashSet};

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

/// An edge on some matching path.
#[derive(Debug, Clone, Copy)]
pub struct MarkedEdge {
    pub edge: UsedEdge,
    /// Whether it is on all of them.
    pub is_critical: bool,
}

/// The edges of a pair's paths, nearest the source first.
pub fn lineage(product: &Product, budget: &Budget) -> Result<Vec<MarkedEdge>> {
    let automaton = &product.automaton;
    let EdgeUses { edges, edge_at } = EdgeUses::of(product, budget)?;
    let edge_at = |position: usize| edge_at[position] as usize;
    let mut uses = vec![0u32; edges.len()];
    for position in 0..automaton.transitions().len() {
        uses[edge_at(position)] += 1;
    }

    // A critical edge lies on every run, and so on this one.
    let run = shortest_run(automaton, |_| true, budget)?.unwrap_or_default();
    let mut is_critical = vec![false; edges.len()];
    for position in bridges(automaton, &run, budget)? {
        is_critical[edge_at(position)] = true;
    }

    // An edge that serves several transitions may be critical although none of them is.
    let mut suspects: Vec<usize> = run.into_iter().map(edge_at).collect();
    suspects.retain(|&edge| uses[edge] > 1 && !is_critical[edge]);
    while let Some(edge) = suspects.pop() {
        match shortest_run(automaton, |position| edge_at(position) != edge, budget)? {
            None => is_critical[edge] = true,
            Some(detour) => {
                let on_detour: HashSet<usize> = detour.into_iter().map(edge_at).collect();
                suspects.retain(|suspect| on_detour.contains(suspect));
            }
        }
    }

    let marked = edges.into_iter().zip(is_critical);
    Ok(marked
        .map(|(edge, is_critical)| MarkedEdge { edge, is_critical })
        .collect())
}

/// The edges that a product's transitions stand for.
pub(super) struct EdgeUses {
    /// Nearest the source first.
    pub edges: Vec<UsedEdge>,
    /// For each transition, by position, the number of its edge.
    pub edge_at: Vec<u32>,
}

impl EdgeUses {
    pub fn of(product: &Product, budget: &Budget) -> Result<Self> {
        let mut edges = Interner::default();
        let mut edge_at = Vec::new();
        for state in product.automaton.states() {
            let steps = product.automaton.from(state);
            budget.spend(4 * steps.len() + 1)?;
            for (copy, step) in steps
                .chunk_by(|a, b| a == b)
                .flat_map(|same| (0..).zip(same))
            {
                let mut source = product.nodes[state];
                let mut target = product.nodes[step.target];
                if step.letter.is_backward() {
                    std::mem::swap(&mut source, &mut target);
                }
                let (number, _) = edges.insert_full(UsedEdge {
                    source,
                    label: step.letter.label(),
                    target,
                    units: step.units,
                    copy,
                });
                edge_at.push(number as u32);
            }
        }
        let edges = edges.into_iter().collect();
        Ok(Self { edges, edge_at })
    }
}

/// The positions of the transitions of a shortest accepting run that uses only `allowed` ones.
fn shortest_run(
    automaton: &Automaton,
    allowed: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let mut came_by: Vec<Option<(State, usize)>> = vec![None; automaton.len()];
    let mut queue = VecDeque::from_iter(automaton.start_state());
    while let Some(state) = queue.pop_front() {
        if automaton.accepts(state) {
            let back = successors(came_by[state], |&(before, _)| came_by[before]);
            let mut run: Vec<usize> = back.map(|(_, position)| position).collect();
            run.reverse();
            return Ok(Some(run));
        }

        budget.spend(automaton.from(state).len() + 1)?;
        for position in automaton.positions(state) {
            let next = automaton.transitions()[position].target;
            if allowed(position) && next != State::START && came_by[next].is_none() {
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
    let target_at = |position: usize| automaton.transitions()[position].target;
    let mut states = vec![State::START];
    states.extend(run.iter().copied().map(target_at));
    let place_on_run: HashMap<State, usize> = states.iter().copied().zip(0..).collect();

    let mut bridges = Vec::new();
    let mut seen = vec![false; automaton.len()];
    let mut furthest_rejoined = 0;
    for (place, &taken) in run.iter().enumerate() {
        let mut stack = vec![states[place]];
        while let Some(state) = stack.pop() {
            budget.spend(automaton.from(state).len() + 1)?;
            let detours = automaton.positions(state).filter(|&other| other != taken);
            for next in detours.map(target_at) {
                if let Some(&rejoined) = place_on_run.get(&next) {
                    furthest_rejoined = furthest_rejoined.max(rejoined);
                } else if automaton.accepts(next) {
                    furthest_rejoined = run.len();
                } else if !replace(&mut seen[next], true) {
                    stack.push(next);
                }
            }
        }
        if furthest_rejoined <= place {
            bridges.push(taken);
        }
    }
    Ok(bridges)
}
