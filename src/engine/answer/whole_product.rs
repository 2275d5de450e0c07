//! The product from every node at once, written out, for the fast paths that pass many sources through it.

use super::Moves;
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// State `n` is node `n` in the query's start state; the others follow as they are reached.
pub struct WholeProduct {
    pub states: Vec<(NodeId, QueryState)>,
    starts: Vec<usize>,
    /// (state, units), the units cut to 32 bits. `heaviest` tells whether that lost anything.
    steps: Vec<(u32, u32)>,
    pub heaviest: u64,
}

impl WholeProduct {
    pub(super) fn build(moves: &impl Moves, budget: &Budget) -> Result<Self> {
        let mut states: Vec<_> = NodeId::all(moves.node_count())
            .map(|node| (node, QueryState::START))
            .collect();
        let mut numbers = StateMap::<u32>::new(moves.node_count(), moves.query().len());
        let (mut starts, mut steps, mut heaviest) = (vec![0], Vec::new(), 0);
        while let Some(&(node, state)) = states.get(starts.len() - 1) {
            budget.spend(moves.each(node, state, |node, state, units| {
                let number = numbers.slot(node, state);
                if *number == 0 && state != QueryState::START {
                    *number = states.len() as u32;
                    states.push((node, state));
                }
                steps.push((
                    if state == QueryState::START {
                        node.get()
                    } else {
                        *number
                    },
                    units as u32,
                ));
                heaviest = units.max(heaviest);
            }))?;
            numbers.adapt(budget)?;
            starts.push(steps.len());
        }
        Ok(Self {
            states,
            starts,
            steps,
            heaviest,
        })
    }

    #[inline]
    pub fn from(&self, state: u32) -> &[(u32, u32)] {
        &self.steps[self.starts[state as usize]..self.starts[state as usize + 1]]
    }
}
