//! The steps of the product of a graph and a query automaton, found one state at a time.

use super::automaton::QueryTransition;
use super::{QueryAutomaton, QueryState};
use crate::engine::algebra::Reading;
use crate::engine::graph::{AdjacencyRows, IndexedGraph, LabelId, NodeId};

/// A label and a direction. Letters sort by label, forwards first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Letter(pub u32);

impl Letter {
    pub fn new(label: LabelId, backward: bool) -> Self {
        Self(label.get() << 1 | u32::from(backward))
    }

    pub fn label(self) -> LabelId {
        LabelId::new(self.0 >> 1)
    }

    pub fn is_backward(self) -> bool {
        self.0 & 1 == 1
    }

    /// The label's text, after a `^` if the letter is a backward one.
    pub fn with_direction(self, label: &str) -> String {
        if self.is_backward() {
            format!("^{label}")
        } else {
            label.into()
        }
    }
}

/// Where one edge leads.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub letter: Letter,
    pub node: NodeId,
    pub state: QueryState,
    pub units: u64,
}

#[derive(Debug, Clone, Copy)]
pub struct ProductView<'a> {
    pub graph: &'a IndexedGraph,
    pub query: &'a QueryAutomaton,
    pub reading: Reading,
    rows: [AdjacencyRows<'a>; 2],
}

impl<'a> ProductView<'a> {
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

    /// Visits the steps of one transition.
    #[inline(always)]
    pub fn follow(
        &self,
        node: NodeId,
        transition: &QueryTransition,
        mut visit: impl FnMut(Step),
    ) -> usize {
        /// A shorter row is quicker to read through than to bisect.
        const SHORT_ROW: usize = 12;
        let (rows, reading) = (self.rows[usize::from(transition.backward)], self.reading);
        let (row, labels) = (rows.of(node), &*transition.labels);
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
