//! From the accepting states that a guided search settled to its answers, in their exact order.

use std::cmp::{Ordering, Reverse};

use super::estimate::Tolerance;
use super::products::{ProductId, Products};
use crate::engine::answer::Collector;
use crate::engine::dijkstra::RadixKey;
use crate::engine::graph::NodeId;
use crate::semirings::viterbi::Viterbi;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The best path to one accepting state.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub node: NodeId,
    pub product: ProductId,
}

/// What one search found.
pub struct Arrivals<'a> {
    pub all: &'a mut Vec<Arrival>,
    pub products: &'a mut Products,
    /// It allows for the longest of the products.
    pub tolerance: Tolerance,
}

impl Arrivals<'_> {
    /// Drops the weaker arrivals of a node that was reached in several accepting states.
    pub fn keep_strongest_of_each_node(&mut self, budget: &Budget) -> Result<()> {
        self.all.sort_unstable_by_key(|arrival| arrival.node);
        self.all.dedup_by(|next, kept| {
            if next.node != kept.node {
                return false;
            }
            let order = self
                .products
                .compare(next.product, kept.product, self.tolerance);
            if order.is_gt() {
                kept.product = next.product;
            }
            true
        });
        budget.spend(self.all.len() + self.products.take_effort())
    }

    /// Collects the rows in their order, for which only near ties need exact comparisons.
    pub fn list(
        &mut self,
        source: NodeId,
        collector: &mut Collector<Viterbi>,
        budget: &Budget,
    ) -> Result<()> {
        self.all
            .sort_by_key(|arrival| self.products.estimate(arrival.product).key());

        let mut rest = self.all.as_mut_slice();
        while !rest.is_empty() {
            let length = near_tie_at_start(rest, self.products, self.tolerance);
            let (near_tie, later) = rest.split_at_mut(length);
            rest = later;

            sort_exactly(near_tie, self.products);
            for arrival in near_tie {
                let weight = self.products.exact(arrival.product);
                collector.add_in_order(source, arrival.node, Reverse(weight));
                budget.spend(self.products.take_effort())?;
            }
        }
        Ok(())
    }

    /// Collects a count, which needs only two of the products.
    pub fn count(&mut self, collector: &mut Collector<Viterbi>, budget: &Budget) -> Result<()> {
        let Some(first) = self.all.first() else {
            return Ok(());
        };
        collector.add_to_total(self.all.len() as u64);

        for direction in [Ordering::Less, Ordering::Greater] {
            let mut extreme = first.product;
            for &Arrival { product, .. } in self.all.iter() {
                if self.products.compare(product, extreme, self.tolerance) == direction {
                    extreme = product;
                }
                budget.spend(self.products.take_effort())?;
            }
            collector.widen_range(Reverse(self.products.exact(extreme)));
        }
        Ok(())
    }
}

/// How many arrivals, sorted by their estimates, come before the first that is surely weaker.
fn near_tie_at_start(arrivals: &[Arrival], products: &Products, tolerance: Tolerance) -> usize {
    let estimate = |arrival: &Arrival| products.estimate(arrival.product);
    let are_near = |a: &Arrival, b: &Arrival| !tolerance.is_less(estimate(b), estimate(a));
    arrivals.chunk_by(are_near).next().map_or(0, <[_]>::len)
}

/// Orders a near tie strongest first, and then by node.
fn sort_exactly(near_tie: &mut [Arrival], products: &mut Products) {
    let first = near_tie[0].product;
    let is_tie = near_tie[1..].iter().all(|arrival| {
        arrival.product == first || products.exact(arrival.product) == products.exact(first)
    });

    near_tie.sort_unstable_by_key(|arrival| arrival.node);
    if !is_tie {
        near_tie.sort_by_cached_key(|arrival| Reverse(products.exact(arrival.product)));
    }
}
