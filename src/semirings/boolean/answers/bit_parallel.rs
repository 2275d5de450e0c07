//! Fast path for all pairs, when each source reaches much of the graph: the product is condensed to
//! its strongly connected components, and a block of sources passes through it at once as bits.

use std::mem::replace;
use std::ops::Range;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use crate::engine::answer::sweep::each_bit;
use crate::engine::answer::{Blocks, Collector, Merged, Method, Moves, Wanted, WholeProduct};
use crate::engine::automaton::Components;
use crate::engine::graph::NodeId;
use crate::semirings::boolean::Boolean;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// How many sources one search takes.
pub const BLOCK_SIZE: usize = 512;

/// The product's components, and the steps between them.
pub struct Condensed {
    /// The component of each node in the query's start state.
    starts: Vec<u32>,
    /// For each component, the others that it leads to. Those have lower numbers.
    successors: Vec<Vec<u32>>,
    targets: Vec<TargetGroup>,
}

/// Nodes whose accepting states lie in the same components, so that the same sources reach them.
struct TargetGroup {
    components: Vec<u32>,
    nodes: Vec<NodeId>,
}

/// A bit for each source of a block.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Sources([u64; BLOCK_SIZE / 64]);

impl Condensed {
    pub fn build(merged: &Merged<'_>, budget: &Budget) -> Result<Self> {
        let view = merged.view();
        let product = WholeProduct::build(merged, &|_units| 0, budget)?;
        let next_states = |state: u32| product.from(state).iter().map(|step| step.target);
        let components = Components::find(product.places.len(), next_states, budget)?;

        let count = components.cyclic.len();
        let mut successors = vec![Vec::new(); count];
        // A component's states come together, so this is enough to list each successor once.
        let mut last_led_from = vec![u32::MAX; count];
        let mut accepting_by_node = vec![Vec::new(); view.node_count()];

        for &state in &components.order {
            let component = components.of[state as usize];
            budget.spend(next_states(state).len() + 1)?;
            for next in next_states(state).map(|next| components.of[next as usize]) {
                if next != component
                    && replace(&mut last_led_from[next as usize], component) != component
                {
                    successors[component as usize].push(next);
                }
            }

            let place = product.places[state as usize];
            if view.query.accepts(place.node, place.state) {
                accepting_by_node[place.node].push(component);
            }
        }

        Ok(Self {
            starts: components.of[..view.node_count()].to_vec(),
            successors,
            targets: group_targets(accepting_by_node, budget)?,
        })
    }

    /// For each component, which of the sources reach it.
    fn spread(&self, sources: Range<u32>, budget: &Budget) -> Result<Vec<Sources>> {
        budget.reserve(self.successors.len() * size_of::<Sources>())?;
        let mut reached = vec![Sources::default(); self.successors.len()];
        for (bit, source) in sources.enumerate() {
            reached[self.starts[source as usize] as usize].insert(bit);
        }

        for (component, successors) in self.successors.iter().enumerate().rev() {
            budget.spend(successors.len() + 1)?;
            let here = reached[component];
            if here != Sources::default() {
                for &next in successors {
                    reached[next as usize].insert_all(&here);
                }
            }
        }
        Ok(reached)
    }
}

impl Blocks<Boolean> for Condensed {
    fn method(&self) -> Method {
        "bit parallel"
    }

    fn search(
        &self,
        sources: Range<u32>,
        collector: &mut Collector<Boolean>,
        budget: &Budget,
    ) -> Result<()> {
        let reached = self.spread(sources.clone(), budget)?;

        for group in &self.targets {
            budget.spend(group.components.len())?;
            let mut reaching = Sources::default();
            for &component in &group.components {
                reaching.insert_all(&reached[component as usize]);
            }
            collect_pairs(sources.start, &reaching, &group.nodes, collector);
        }
        Ok(())
    }
}

impl Sources {
    #[inline]
    fn insert(&mut self, bit: usize) {
        self.0[bit / 64] |= 1 << (bit % 64);
    }

    #[inline]
    fn insert_all(&mut self, others: &Self) {
        for (word, more) in self.0.iter_mut().zip(&others.0) {
            *word |= more;
        }
    }

    #[inline]
    fn count(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

fn group_targets(accepting_by_node: Vec<Vec<u32>>, budget: &Budget) -> Result<Vec<TargetGroup>> {
    let mut groups: IndexMap<Vec<u32>, Vec<NodeId>, RandomState> = IndexMap::default();
    for (node, components) in accepting_by_node.into_iter().enumerate() {
        if !components.is_empty() {
            budget.spend(8)?;
            let nodes = groups.entry(components).or_default();
            nodes.push(NodeId::from_index(node));
        }
    }

    let group = |(components, nodes)| TargetGroup { components, nodes };
    Ok(groups.into_iter().map(group).collect())
}

/// Collects each pair of a target and a source, whose bits count from `first_source`.
#[inline]
fn collect_pairs(
    first_source: u32,
    sources: &Sources,
    targets: &[NodeId],
    collector: &mut Collector<Boolean>,
) {
    if collector.wanted() == Wanted::Count {
        let pairs = sources.count() * targets.len() as u64;
        if pairs > 0 {
            collector.add_to_total(pairs);
            collector.widen_range(true);
        }
        return;
    }

    for (position, &bits) in sources.0.iter().enumerate() {
        each_bit(position, bits, |bit| {
            for &target in targets {
                collector.add(NodeId::new(first_source + bit), target, true);
            }
        });
    }
}
