//! `has(Q)`: one search, backwards from every possible end, finds all nodes that a match leaves.

use crate::engine::algebra::Reading;
use crate::engine::graph::{IndexedGraph, NodeId, NodeSet};
use crate::engine::query::{ProductView, QueryAutomaton, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The nodes from which a path matches `query`, and ends at `target` if that is given. Every edge
/// counts, whatever it weighs.
pub(super) fn sources(
    graph: &IndexedGraph,
    query: &QueryAutomaton,
    target: Option<NodeId>,
    budget: &Budget,
) -> Result<NodeSet> {
    let node_count = graph.nodes.len();
    budget.reserve(query.len().saturating_mul(node_count / 8))?;
    let reversed = query.reversed();
    let mut search = DepthFirst {
        view: ProductView::new(graph, &reversed, Reading::UNWEIGHTED),
        seen: vec![NodeSet::empty(node_count); query.len()],
        stack: Vec::new(),
    };

    let ends = match target {
        Some(target) => NodeSet::of(node_count, [target]),
        None => NodeSet::full(node_count),
    };
    for state in query.final_states() {
        budget.spend(node_count)?;
        for end in ends.iter().filter(|&end| query.accepts(end, state)) {
            search.visit(end, state);
            search.exhaust(budget)?;
        }
    }
    Ok(search.seen.swap_remove(QueryState::START.index()))
}

struct DepthFirst<'a> {
    view: ProductView<'a>,
    /// By query state.
    seen: Vec<NodeSet>,
    stack: Vec<(NodeId, QueryState)>,
}

impl DepthFirst<'_> {
    #[inline]
    fn visit(&mut self, node: NodeId, state: QueryState) {
        if !self.seen[state].contains(node) {
            self.seen[state].insert(node);
            self.stack.push((node, state));
        }
    }

    fn exhaust(&mut self, budget: &Budget) -> Result<()> {
        let view = self.view;
        while let Some((node, state)) = self.stack.pop() {
            let work = view.steps(node, state, |step| self.visit(step.node, step.state));
            budget.spend(work)?;
        }
        Ok(())
    }
}
