//! The product from every node at once, written out, for the fast paths that pass many sources
//! through it.

use super::{Merged, Moves, Place, PlaceTable};
use crate::engine::graph::NodeId;
use crate::engine::query::QueryState;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// State `n` is node `n` in the query's start state; the others follow as they are reached.
pub struct WholeProduct {
    /// The place of each state.
    pub places: Vec<Place>,
    /// The greatest cost of a step, which tells whether cutting costs to 32 bits lost anything.
    pub heaviest_step: u64,
    /// Where the steps of each state begin, and where the last end.
    offsets: Vec<usize>,
    steps: Vec<ShortStep>,
}

/// A step to a state of a [`WholeProduct`].
pub struct ShortStep {
    pub target: u32,
    pub cost: u32,
}

impl WholeProduct {
    /// `cost_of` gives the cost of a step of so many units.
    pub fn build(
        merged: &Merged<'_>,
        cost_of: &dyn Fn(u64) -> u64,
        budget: &Budget,
    ) -> Result<Self> {
        let view = *merged.view();
        let mut product = Self {
            places: NodeId::all(view.node_count()).map(Place::start).collect(),
            heaviest_step: 0,
            offsets: vec![0],
            steps: Vec::new(),
        };
        let mut numbers = PlaceTable::new(view);

        while let Some(&place) = product.places.get(product.offsets.len() - 1) {
            let work = merged.each(place, |next, units| {
                let target = product.number(next, &mut numbers);
                let cost = cost_of(units);
                product.heaviest_step = product.heaviest_step.max(cost);
                product.steps.push(ShortStep {
                    target,
                    cost: cost as u32,
                });
            });
            budget.spend(work)?;
            numbers.cells.adapt(budget)?;
            product.offsets.push(product.steps.len());
        }
        Ok(product)
    }

    /// The steps that leave a state.
    #[inline]
    pub fn from(&self, state: u32) -> &[ShortStep] {
        let state = state as usize;
        &self.steps[self.offsets[state]..self.offsets[state + 1]]
    }

    #[inline]
    fn number(&mut self, place: Place, numbers: &mut PlaceTable<u32>) -> u32 {
        if place.state == QueryState::START {
            return place.node.get();
        }
        // State 0 is a start, so for any other place 0 means that it has no number yet.
        let number = numbers.slot(place);
        if *number == 0 {
            *number = self.places.len() as u32;
            self.places.push(place);
        }
        *number
    }
}
