//! Building the part of the product that lies on one pair's matching paths.

use super::reachability::states_leading_to_target;
use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An automaton whose accepting runs are the matches of a query from one node to another.
#[derive(Debug)]
pub struct Product {
    /// Trim, and empty if the pair is no answer.
    pub automaton: Automaton,
    /// For each state, its node.
    pub nodes: Vec<NodeId>,
    /// For each state, its state of the query automaton.
    pub query_states: Vec<QueryState>,
}

impl Product {
    /// The product of a pair, its states numbered breadth first from the source.
    pub fn build(
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<Self> {
        let mut product = Self {
            automaton: Automaton::empty(view.reading),
            nodes: Vec::new(),
            query_states: Vec::new(),
        };
        let is_useful = states_leading_to_target(view, source, target, budget)?;
        if !is_useful.get(source, QueryState::START) {
            return Ok(product);
        }

        let mut numbers = StateMap::new(view.node_count(), view.query.len());
        product.state_at(source, QueryState::START, &mut numbers);

        let mut transitions = Vec::new();
        while let Some(&node) = product.nodes.get(product.automaton.len()) {
            let state = product.query_states[product.automaton.len()];
            let work = view.steps(node, state, |step| {
                if is_useful.get(step.node, step.state) {
                    transitions.push(Transition {
                        letter: step.letter,
                        target: product.state_at(step.node, step.state, &mut numbers),
                        units: step.units,
                    });
                }
            });
            budget.spend(work)?;
            numbers.adapt(budget)?;

            let accepting = node == target && view.query.accepts(node, state);
            product
                .automaton
                .push_state(accepting, transitions.drain(..))?;
        }
        Ok(product)
    }

    /// The state for a node and a state of the query, which is added if it is new. `numbers` counts
    /// from 1, so that 0 marks a state not met.
    #[inline(always)]
    fn state_at(&mut self, node: NodeId, state: QueryState, numbers: &mut StateMap<u32>) -> State {
        let number = numbers.slot(node, state);
        if *number == 0 {
            self.nodes.push(node);
            self.query_states.push(state);
            *number = self.nodes.len() as u32;
        }
        State::new(*number - 1)
    }
}
