//! Fast path for tropical and fuzzy answers between all pairs, when each source reaches much of the graph by
//! short paths: a block of sources shares one Bellman-Ford search, a 32-bit vector lane each.
//! Long paths make it pass over the graph many times, so its first block is a trial.

use std::collections::VecDeque;
use std::ops::Range;

use super::whole_product::WholeProduct;
use super::{Collector, Moves};
use crate::engine::algebra::{Natural, Semiring};
use crate::engine::graph::NodeId;
use crate::support::budget::Budget;
use crate::support::error::Result;

pub const LANES: usize = 32;
/// No cost gets this far, and twice it still fits.
const FAR: i32 = i32::MAX / 2;

type Costs = [i32; LANES];

pub struct CostLanes {
    product: WholeProduct,
    semiring: Semiring,
    /// The accepting states with their nodes, by node.
    accepting: Vec<(NodeId, u32)>,
}

impl CostLanes {
    /// `None` if a cheapest path might not fit a lane.
    pub(super) fn build(
        moves: &impl Moves,
        semiring: Semiring,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let product = WholeProduct::build(moves, budget)?;
        let mut accepting: Vec<_> = (0..)
            .zip(&product.states)
            .filter(|(_, place)| moves.query().accepts(place.1))
            .map(|(state, place)| (place.0, state))
            .collect();
        accepting.sort_unstable();
        let longest = if semiring == Semiring::Fuzzy {
            1
        } else {
            product.states.len() as u64
        };
        Ok(
            (product.heaviest.saturating_mul(longest) < FAR as u64).then_some(Self {
                product,
                semiring,
                accepting,
            }),
        )
    }

    /// Collects the answers of up to [`LANES`] sources.
    pub fn search(
        &self,
        sources: Range<u32>,
        collector: &mut impl Collector,
        budget: &Budget,
    ) -> Result<()> {
        let costs = match self.semiring {
            Semiring::Fuzzy => self.settle(sources.clone(), i32::max, budget)?,
            _ => self.settle(sources.clone(), i32::wrapping_add, budget)?,
        };
        for same in self.accepting.chunk_by(|a, b| a.0 == b.0) {
            let least = same.iter().fold([FAR; LANES], |least, &(_, state)| {
                std::array::from_fn(|lane| least[lane].min(costs[state as usize][lane]))
            });
            for (source, cost) in sources.clone().zip(least).filter(|&(_, cost)| cost < FAR) {
                collector.add(NodeId::new(source), same[0].0, Natural::Small(cost as u64));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn settle(
        &self,
        sources: Range<u32>,
        extend: impl Fn(i32, i32) -> i32,
        budget: &Budget,
    ) -> Result<Vec<Costs>> {
        let count = self.product.states.len();
        budget.reserve(count * size_of::<Costs>())?;
        budget.spend(count)?;
        let (mut costs, mut is_queued) = (vec![[FAR; LANES]; count], vec![false; count]);
        sources
            .clone()
            .enumerate()
            .for_each(|(lane, source)| costs[source as usize][lane] = 0);
        let mut queue: VecDeque<u32> = sources.collect();
        while let Some(state) = queue.pop_front() {
            let (here, steps) = (costs[state as usize], self.product.from(state));
            is_queued[state as usize] = false;
            // One step of all lanes takes about as long as two of a plain search.
            budget.spend(2 * steps.len() + 1)?;
            for &(next, units) in steps {
                let mut gained = 0;
                for (known, cost) in costs[next as usize].iter_mut().zip(here) {
                    let least = extend(cost, units as i32).min(*known);
                    (gained, *known) = (gained | (*known ^ least), least);
                }
                if gained != 0 && !std::mem::replace(&mut is_queued[next as usize], true) {
                    queue.push_back(next);
                }
            }
        }
        Ok(costs)
    }
}
