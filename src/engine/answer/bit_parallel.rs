//! Fast path for boolean answers between all pairs, when each source reaches much of the graph:
//! the product is condensed to its components, and 512 sources pass through it at once as bits.

use std::ops::Range;

use indexmap::IndexMap;

use super::whole_product::WholeProduct;
use super::{Collector, Moves};
use crate::engine::automaton::Components;
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub const LANES: usize = 512;

type Sources = [u64; LANES / 64];

pub struct Condensed {
    /// The component of each node in the query's start state.
    start: Vec<u32>,
    /// For each component, the others that it leads to; those have lower numbers.
    onward: Vec<Vec<u32>>,
    /// Nodes grouped by the components of their accepting states: the same sources reach all of a group.
    targets: Vec<(Vec<u32>, Vec<NodeId>)>,
}

impl Condensed {
    pub(super) fn build(moves: &impl Moves, budget: &Budget) -> Result<Self> {
        let (nodes, product) = (moves.node_count(), WholeProduct::build(moves, budget)?);
        let (states, successors) = (&product.states, |state: u32| {
            product.from(state).iter().map(|step| step.0)
        });
        let Components { of, cyclic, order } = Components::find(states.len(), successors, budget)?;
        let (mut onward, mut last_led_from) =
            (vec![Vec::new(); cyclic.len()], vec![u32::MAX; cyclic.len()]);
        let mut accepting = vec![Vec::new(); nodes];
        for state in order {
            let (component, (node, query_state)) = (of[state as usize], states[state as usize]);
            budget.spend(successors(state).len() + 1)?;
            for next in successors(state)
                .map(|next| of[next as usize])
                .filter(|&next| next != component)
            {
                if std::mem::replace(&mut last_led_from[next as usize], component) != component {
                    onward[component as usize].push(next);
                }
            }
            if moves.query().accepts(query_state) {
                accepting[node].push(component);
            }
        }
        let mut targets: IndexMap<Vec<u32>, Vec<NodeId>, foldhash::fast::RandomState> =
            IndexMap::default();
        for (node, components) in (0..)
            .zip(accepting)
            .filter(|(_, components)| !components.is_empty())
        {
            budget.spend(8)?;
            targets
                .entry(components)
                .or_default()
                .push(NodeId::new(node));
        }
        Ok(Self {
            start: of[..nodes].to_vec(),
            onward,
            targets: targets.into_iter().collect(),
        })
    }

    /// Collects the answers of up to [`LANES`] sources.
    pub fn search(
        &self,
        sources: Range<u32>,
        collector: &mut impl Collector,
        budget: &Budget,
    ) -> Result<()> {
        budget.reserve(self.onward.len() * size_of::<Sources>())?;
        let mut reached = vec![Sources::default(); self.onward.len()];
        for (lane, source) in sources.clone().enumerate() {
            reached[self.start[source as usize] as usize][lane / 64] |= 1 << (lane % 64);
        }
        let join = |into: &mut Sources, more: &Sources| {
            into.iter_mut()
                .zip(more)
                .for_each(|(word, more)| *word |= more)
        };
        for (component, onward) in self.onward.iter().enumerate().rev() {
            budget.spend(onward.len() + 1)?;
            let here = reached[component];
            if here != Sources::default() {
                onward
                    .iter()
                    .for_each(|&next| join(&mut reached[next as usize], &here));
            }
        }
        for (components, nodes) in &self.targets {
            budget.spend(components.len())?;
            let mut all = Sources::default();
            components
                .iter()
                .for_each(|&component| join(&mut all, &reached[component as usize]));
            collector.add_all(NodeId::new(sources.start), &all, nodes);
        }
        Ok(())
    }
}
