//! The paper's lazy product: the automaton of one pair's reasons.
//!
//! Two sweeps, one from each end, take turns until either has seen all that it can reach. The other
//! then keeps within that part, so the cost follows the smaller side.

use crate::engine::automaton::{Automaton, State, Transition};
use crate::engine::graph::NodeId;
use crate::engine::query::{Letter, ProductView, QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

#[derive(Debug)]
pub struct Product {
    /// Trim, and empty if the pair is no answer.
    pub automaton: Automaton,
    /// For each state, its node and its state of the query automaton.
    pub nodes: Vec<NodeId>,
    pub query_states: Vec<QueryState>,
}

impl Product {
    pub fn build(
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<Self> {
        let turned = view.query.reversed();
        let mut ahead = Sweep::new(view, source, [QueryState::START]);
        let mut behind = Sweep::new(view.under(&turned), target, view.query.accepting_states());
        while !ahead.is_done() && !behind.is_done() {
            if ahead.work <= behind.work {
                &mut ahead
            } else {
                &mut behind
            }
            .advance(None, budget)?;
        }
        while !behind.is_done() {
            behind.advance(Some(&ahead.seen), budget)?;
        }
        drop(ahead);

        let mut product = Self {
            automaton: Automaton::empty(view.reading),
            nodes: Vec::new(),
            query_states: Vec::new(),
        };
        if !behind.seen.get(source, QueryState::START) {
            return Ok(product);
        }
        // A state's number plus one.
        let mut numbers = StateMap::<u32>::new(view.node_count(), view.query.len());
        *numbers.slot(source, QueryState::START) = 1;
        (product.nodes, product.query_states) = (vec![source], vec![QueryState::START]);
        let mut transitions = Vec::new();
        while let Some(&node) = product.nodes.get(product.automaton.len()) {
            let state = product.query_states[product.automaton.len()];
            budget.spend(view.steps(node, state, |step| {
                if behind.seen.get(step.node, step.state) {
                    let number = numbers.slot(step.node, step.state);
                    if *number == 0 {
                        product.nodes.push(step.node);
                        product.query_states.push(step.state);
                        *number = product.nodes.len() as u32;
                    }
                    transitions.push(Transition {
                        letter: step.letter,
                        target: State::new(*number - 1),
                        units: step.units,
                    });
                }
            }))?;
            numbers.adapt(budget)?;
            product.automaton.push_state(
                node == target && view.query.accepts(state),
                transitions.drain(..),
            )?;
        }
        Ok(product)
    }

    /// The nodes of a strongest path that spells `word`; empty if none does.
    pub fn path(&self, word: &[Letter], budget: &Budget) -> Result<Vec<NodeId>> {
        Ok(self
            .automaton
            .best_run(word, &self.nodes, budget)?
            .into_iter()
            .map(|state| self.nodes[state])
            .collect())
    }
}

/// A breadth-first search that can be advanced one state at a time.
struct Sweep<'a> {
    view: ProductView<'a>,
    seen: StateMap<bool>,
    queue: std::collections::VecDeque<(NodeId, QueryState)>,
    work: usize,
}

impl<'a> Sweep<'a> {
    fn new(
        view: ProductView<'a>,
        node: NodeId,
        states: impl IntoIterator<Item = QueryState>,
    ) -> Self {
        let mut seen = StateMap::new(view.node_count(), view.query.len());
        let queue = states
            .into_iter()
            .inspect(|&state| *seen.slot(node, state) = true)
            .map(|state| (node, state))
            .collect();
        Self {
            view,
            seen,
            queue,
            work: 0,
        }
    }

    fn is_done(&self) -> bool {
        self.queue.is_empty()
    }

    fn advance(&mut self, within: Option<&StateMap<bool>>, budget: &Budget) -> Result<()> {
        let Some((node, state)) = self.queue.pop_front() else {
            return Ok(());
        };
        if within.is_some_and(|within| !within.get(node, state)) {
            return Ok(());
        }
        let work = self.view.steps(node, state, |step| {
            if !std::mem::replace(self.seen.slot(step.node, step.state), true) {
                self.queue.push_back((step.node, step.state));
            }
        });
        self.work += work;
        budget.spend(work)?;
        self.seen.adapt(budget)
    }
}
