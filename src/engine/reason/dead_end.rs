//! For a pair that is no answer: how far the paths from its source get.

use std::cmp::Reverse;

use hashbrown::HashSet;

use crate::engine::automaton::{SearchTree, Word};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An explanation should come at once, so on a large graph it rests on the states nearest the source.
const MAX_STATES: usize = 200_000;

#[derive(Debug)]
pub struct Stop {
    pub word: Word,
    pub path: Vec<NodeId>,
    /// The query's transitions from here are the labels that were needed.
    pub state: QueryState,
    /// Whether no edge at all leads on from here.
    pub is_stuck: bool,
}

#[derive(Debug)]
pub struct DeadEnd {
    pub stops: Vec<Stop>,
    /// How many other nodes the source does reach by a whole match.
    pub matched_elsewhere: usize,
    /// False if the search stopped at its size limit.
    pub exhaustive: bool,
}

/// The `limit` places where paths stop that are nearest to a whole match, the longest paths first.
pub fn dead_end(
    view: ProductView<'_>,
    source: NodeId,
    limit: usize,
    budget: &Budget,
) -> Result<DeadEnd> {
    let lacking = letters_lacking(view.query);
    let (mut tree, mut seen) = (
        SearchTree::new((source, QueryState::START, 0u32)),
        HashSet::<_>::from([(source, QueryState::START)]),
    );
    let (mut places, mut matched) = (Vec::new(), HashSet::new());
    while let Some((index, &(node, state, length))) =
        tree.advance().filter(|next| next.0 < MAX_STATES)
    {
        let mut is_stuck = true;
        budget.spend(view.steps(node, state, |step| {
            is_stuck = false;
            if seen.len() <= MAX_STATES && seen.insert((step.node, step.state)) {
                tree.push(index, step.letter, (step.node, step.state, length + 1));
            }
        }))?;
        if view.query.accepts(state) {
            matched.insert(node);
        }
        places.push((!is_stuck, lacking[state], Reverse(length), node, index));
    }
    places.sort_unstable();
    let moves_on = places[0].0;
    let stops = places
        .iter()
        .take_while(|place| place.0 == moves_on)
        .take(limit)
        .map(|&(.., index)| {
            let mut path: Vec<NodeId> = tree
                .back_from(index)
                .map(|(_, place)| place.0)
                .chain([source])
                .collect();
            path.reverse();
            Stop {
                word: tree.word(index),
                path,
                state: tree[index].1,
                is_stuck: !moves_on,
            }
        });
    Ok(DeadEnd {
        stops: stops.collect(),
        matched_elsewhere: matched.len(),
        exhaustive: seen.len() <= MAX_STATES,
    })
}

/// For each state of the query, the fewest letters to a whole match.
fn letters_lacking(query: &QueryAutomaton) -> Vec<u32> {
    let (turned, mut lacking) = (query.reversed(), vec![u32::MAX; query.len()]);
    let mut queue: std::collections::VecDeque<_> =
        query.accepting_states().map(|state| (state, 0)).collect();
    while let Some((state, letters)) = queue.pop_front() {
        if lacking[state] == u32::MAX {
            lacking[state] = letters;
            queue.extend(
                turned
                    .from(state)
                    .iter()
                    .map(|transition| (transition.target, letters + 1)),
            );
        }
    }
    lacking
}
