//! The steps of the product of a graph and a query automaton, found one state at a time.

use super::{Letter, QueryAutomaton, QueryState, QueryTransition};
use crate::engine::algebra::Reading;
use crate::engine::graph::{AdjacencyRows, IndexedGraph, LabelId, NodeId};

/// A shorter row is quicker to read through than to bisect.
const SHORT_ROW: usize = 12;

/// Where one edge leads.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    /// The label of the edge, and the way that it is followed.
    pub letter: Letter,
    /// The node reached.
    pub node: NodeId,
    /// The state of the query reached.
    pub state: QueryState,
    /// The weight of the edge, as the semiring reads it.
    pub units: u64,
}

/// The product of a graph and a query, of which nothing is built. Its states are the pairs of a
/// node and a state of the query.
#[derive(Debug, Clone, Copy)]
pub struct ProductView<'a> {
    /// The graph.
    pub graph: &'a IndexedGraph,
    /// An automaton over that graph's labels.
    pub query: &'a QueryAutomaton,
    /// How the weights of the edges are read.
    pub reading: Reading,
    /// Forward, then backward: an index spares the inner loop a branch.
    rows: [AdjacencyRows<'a>; 2],
}

impl<'a> ProductView<'a> {
    /// The product of `graph` and `query`, at no cost.
    pub fn new(graph: &'a IndexedGraph, query: &'a QueryAutomaton, reading: Reading) -> Self {
        Self {
            graph,
            query,
            reading,
            rows: [graph.forward.rows(), graph.backward.rows()],
        }
    }

    /// The same graph under another automaton.
    pub fn under(self, query: &'a QueryAutomaton) -> Self {
        Self { query, ..self }
    }

    /// How many nodes the graph has.
    pub fn node_count(&self) -> usize {
        self.graph.nodes.len()
    }

    /// Visits each step out of a product state; returns the work done, for the budget.
    #[inline(always)]
    pub fn steps(&self, node: NodeId, state: QueryState, mut visit: impl FnMut(Step)) -> usize {
        let mut work = 1;
        for transition in self.query.from(state) {
            work += self.follow(node, transition, &mut visit);
        }
        work
    }

    /// Visits the steps of one transition; returns the work done.
    #[inline(always)]
    pub fn follow(
        &self,
        node: NodeId,
        transition: &QueryTransition,
        mut visit: impl FnMut(Step),
    ) -> usize {
        if !transition.leaving.admits(node) {
            return 1;
        }
        let reaching = transition.reaching.nodes();
        let reading = self.reading;
        let rows = self.rows[usize::from(transition.backward)];
        let row = rows.of(node);
        let labels = &*transition.labels;
        let hull = labels.hull();

        let start = if row.len() > SHORT_ROW && hull.start > 0 {
            rows.seek(row.clone(), LabelId::new(hull.start))
        } else {
            row.start
        };
        let mut at = start;
        while at < row.end {
            let label = rows.label(at).get();
            if label >= hull.end {
                break;
            }
            if label >= hull.start
                && labels.holds_offset(label - hull.start)
                && let Some(units) = reading.edge(rows.units(at))
                && reaching.is_none_or(|nodes| nodes.contains(rows.node(at)))
            {
                visit(Step {
                    letter: Letter::new(LabelId::new(label), transition.backward),
                    node: rows.node(at),
                    state: transition.target,
                    units,
                });
            }
            at += 1;
        }
        1 + at - start
    }
}
