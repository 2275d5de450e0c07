//! Fast path for all pairs, when each source reaches much of the graph by short paths: a block of
//! sources shares one Bellman-Ford search, with a 32-bit vector lane each.
//!
//! Long paths make it pass over the graph many times, so its first block is a trial.

use std::collections::VecDeque;
use std::mem::replace;
use std::ops::Range;

use super::{Merged, Moves, WholeProduct};
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A product whose steps have costs of 32 bits, of which the least is the best.
pub struct Lanes {
    product: WholeProduct,
    /// By node.
    endings: Vec<Ending>,
}

/// What the answers of a block come to.
pub struct LaneCount {
    pub answers: u64,
    /// For each source the cost of its cheapest answer, or [`Lanes::UNREACHED`].
    pub least: Costs,
    /// For each source the cost of its dearest answer, or 0.
    pub greatest: Costs,
}

/// An accepting state of the product.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Ending {
    node: NodeId,
    state: usize,
}

/// The costs of one state, from each source of a block.
type Costs = [i32; Lanes::COUNT];

impl Lanes {
    /// How many sources one search takes.
    pub const COUNT: usize = 32;
    /// Every cheapest path must cost less than this. Twice it still fits.
    pub const UNREACHED: i32 = i32::MAX / 2;

    /// `cost_of` gives the cost of a step of so many units.
    pub fn build(
        merged: &Merged<'_>,
        cost_of: &dyn Fn(u64) -> u64,
        budget: &Budget,
    ) -> Result<Self> {
        let product = WholeProduct::build(merged, cost_of, budget)?;

        let mut endings = Vec::new();
        for (state, place) in product.places.iter().enumerate() {
            if merged.view().query.accepts(place.node, place.state) {
                let node = place.node;
                endings.push(Ending { node, state });
            }
        }
        endings.sort_unstable();
        Ok(Self { product, endings })
    }

    /// The number of the product's states.
    pub fn state_count(&self) -> usize {
        self.product.places.len()
    }

    /// The greatest cost of a step, before it was cut to 32 bits.
    pub fn heaviest_step(&self) -> u64 {
        self.product.heaviest_step
    }

    /// Calls `found` with each pair whose source is among up to [`Self::COUNT`], and its cost.
    ///
    /// The empty path costs 0, and `extend` adds a step to a path.
    pub fn list(
        &self,
        sources: Range<u32>,
        extend: impl Fn(i32, i32) -> i32,
        budget: &Budget,
        mut found: impl FnMut(NodeId, NodeId, i32),
    ) -> Result<()> {
        let costs = self.least_costs(sources.clone(), extend, budget)?;
        for (target, least) in self.by_target(&costs) {
            for (source, cost) in sources.clone().zip(least) {
                if cost < Self::UNREACHED {
                    found(NodeId::new(source), target, cost);
                }
            }
        }
        Ok(())
    }

    /// Counts the pairs that [`Self::list`] would find.
    pub fn count(
        &self,
        sources: Range<u32>,
        extend: impl Fn(i32, i32) -> i32,
        budget: &Budget,
    ) -> Result<LaneCount> {
        let costs = self.least_costs(sources, extend, budget)?;
        Ok(self.tally(&costs))
    }

    fn tally(&self, costs: &[Costs]) -> LaneCount {
        let mut answers = [0u32; Self::COUNT];
        let mut least = [Self::UNREACHED; Self::COUNT];
        let mut greatest = [0; Self::COUNT];

        for (_target, costs) in self.by_target(costs) {
            for (lane, &cost) in costs.iter().enumerate() {
                let is_answer = cost < Self::UNREACHED;
                answers[lane] += u32::from(is_answer);
                least[lane] = least[lane].min(cost);
                greatest[lane] = greatest[lane].max(if is_answer { cost } else { 0 });
            }
        }
        LaneCount {
            answers: answers.into_iter().map(u64::from).sum(),
            least,
            greatest,
        }
    }

    /// Each node that has accepting states, with the least of their costs.
    #[inline]
    fn by_target(&self, costs: &[Costs]) -> impl Iterator<Item = (NodeId, Costs)> {
        self.endings
            .chunk_by(|a, b| a.node == b.node)
            .map(|same_node| {
                let mut least = costs[same_node[0].state];
                for ending in &same_node[1..] {
                    for (least, &cost) in least.iter_mut().zip(&costs[ending.state]) {
                        *least = cost.min(*least);
                    }
                }
                (same_node[0].node, least)
            })
    }

    /// It stays out of line so that its loop has the registers to itself.
    #[inline(never)]
    fn least_costs(
        &self,
        sources: Range<u32>,
        extend: impl Fn(i32, i32) -> i32,
        budget: &Budget,
    ) -> Result<Vec<Costs>> {
        let count = self.state_count();
        budget.reserve(count * size_of::<Costs>())?;
        budget.spend(count)?;

        let mut costs = vec![[Self::UNREACHED; Self::COUNT]; count];
        for (lane, source) in sources.clone().enumerate() {
            costs[source as usize][lane] = 0;
        }
        let mut is_queued = vec![false; count];
        let mut queue: VecDeque<u32> = sources.collect();

        while let Some(state) = queue.pop_front() {
            is_queued[state as usize] = false;
            let here = costs[state as usize];
            let steps = self.product.from(state);
            // One step of all lanes takes about as long as two of a plain search.
            budget.spend(2 * steps.len() + 1)?;

            for step in steps {
                let mut changed_bits = 0;
                for (known, &cost) in costs[step.target as usize].iter_mut().zip(&here) {
                    let least = extend(cost, step.cost as i32).min(*known);
                    changed_bits |= *known ^ least;
                    *known = least;
                }
                if changed_bits != 0 && !replace(&mut is_queued[step.target as usize], true) {
                    queue.push_back(step.target);
                }
            }
        }
        Ok(costs)
    }
}
