//! For a pair that is no answer: how far the paths from its source get.

use std::cmp::Reverse;
use std::collections::VecDeque;

use hashbrown::HashSet;

use crate::engine::automaton::{SearchTree, Word};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An explanation should come at once, so on a large graph it rests on the states nearest the
/// source, unless more stops than this are asked for.
const MAX_STATES: usize = 200_000;

/// Where the paths from a source stop.
#[derive(Debug)]
pub struct DeadEnd {
    /// The first stops.
    pub stops: Vec<StoppedPath>,
    /// How many stops were found.
    pub total: usize,
    /// Whether no edge leads on from the stops. If not, the paths go round in circles, and every
    /// place that they pass counts as a stop.
    pub are_stuck: bool,
    /// How many nodes the source does reach by a whole match.
    pub matched_nodes: usize,
    /// False if the search stopped at its size limit.
    pub is_exhaustive: bool,
}

/// A shortest path to a stop.
#[derive(Debug)]
pub struct StoppedPath {
    pub word: Word,
    pub path: Vec<NodeId>,
    /// The last node of the path.
    pub node: NodeId,
    /// The query's transitions from here are the labels that were needed.
    pub state: QueryState,
}

/// The `limit` stops that are nearest to a whole match, the longest paths first.
pub fn dead_end(
    view: ProductView<'_>,
    source: NodeId,
    limit: usize,
    budget: &Budget,
) -> Result<DeadEnd> {
    let exploration = Exploration::new(view, source, MAX_STATES.max(limit), budget)?;
    let are_stuck = !exploration.stuck.is_empty();
    let mut candidates = if are_stuck {
        exploration.stuck.clone()
    } else {
        (0..exploration.visited).collect()
    };

    let lacking = letters_lacking(view.query);
    candidates.sort_by_cached_key(|&index| {
        let place = exploration.tree[index];
        (lacking[place.state], Reverse(place.length), place.node)
    });

    let mut stops = Vec::new();
    for &index in candidates.iter().take(limit) {
        let stop = exploration.path_to(index);
        budget.spend(stop.path.len())?;
        stops.push(stop);
    }

    Ok(DeadEnd {
        stops,
        total: candidates.len(),
        are_stuck,
        matched_nodes: exploration.matched_nodes.len(),
        is_exhaustive: exploration.is_exhaustive,
    })
}

/// A state of the product, and the length of a shortest path to it.
#[derive(Debug, Clone, Copy)]
struct ReachedPlace {
    node: NodeId,
    state: QueryState,
    length: u32,
}

/// A breadth-first search of the product from one source.
struct Exploration {
    tree: SearchTree<ReachedPlace>,
    /// How many places of the tree have had their steps looked at.
    visited: usize,
    /// The indices of those that have no step.
    stuck: Vec<usize>,
    matched_nodes: HashSet<NodeId>,
    is_exhaustive: bool,
}

impl Exploration {
    fn new(
        view: ProductView<'_>,
        source: NodeId,
        max_states: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let start = ReachedPlace {
            node: source,
            state: QueryState::START,
            length: 0,
        };
        let mut found = Self {
            tree: SearchTree::new(start),
            visited: 0,
            stuck: Vec::new(),
            matched_nodes: HashSet::new(),
            is_exhaustive: true,
        };
        let mut seen = HashSet::<_>::from([(start.node, start.state)]);

        while let Some((index, &place)) = found.tree.advance() {
            let mut is_stuck = true;
            let work = view.steps(place.node, place.state, |step| {
                is_stuck = false;
                if seen.len() == max_states {
                    found.is_exhaustive &= seen.contains(&(step.node, step.state));
                } else if seen.insert((step.node, step.state)) {
                    let next = ReachedPlace {
                        node: step.node,
                        state: step.state,
                        length: place.length + 1,
                    };
                    found.tree.push(index, step.letter, next);
                }
            });
            budget.spend(work)?;

            found.visited += 1;
            if is_stuck {
                found.stuck.push(index);
            }
            if view.query.accepts(place.node, place.state) {
                found.matched_nodes.insert(place.node);
            }
        }
        Ok(found)
    }

    fn path_to(&self, index: usize) -> StoppedPath {
        let way_back = self.tree.back_from(index).map(|(_, place)| place.node);
        let mut path: Vec<NodeId> = way_back.collect();
        path.push(self.tree[0].node);
        path.reverse();

        StoppedPath {
            word: self.tree.word(index),
            path,
            node: self.tree[index].node,
            state: self.tree[index].state,
        }
    }
}

/// For each state of the query, the fewest letters to a whole match.
fn letters_lacking(query: &QueryAutomaton) -> Vec<u32> {
    let reversed = query.reversed();
    let mut lacking = vec![u32::MAX; query.len()];
    let mut queue: VecDeque<_> = query.final_states().map(|state| (state, 0)).collect();

    while let Some((state, letters)) = queue.pop_front() {
        if lacking[state] != u32::MAX {
            continue;
        }
        lacking[state] = letters;
        for transition in reversed.from(state) {
            queue.push_back((transition.target, letters + 1));
        }
    }
    lacking
}
