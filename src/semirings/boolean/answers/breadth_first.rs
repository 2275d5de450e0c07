//! The answers from one node: breadth-first search of the product.

use std::mem::replace;

use crate::engine::answer::{Collector, Method, Moves, Place, PlaceTable, Search};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::semirings::boolean::Boolean;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Finds the targets of a source, nearest first.
pub struct BreadthFirst {
    seen: PlaceTable<bool>,
    /// Every place seen, in order.
    queue: Vec<Place>,
}

impl BreadthFirst {
    pub fn new(view: ProductView<'_>) -> Self {
        Self {
            seen: PlaceTable::new(view),
            queue: Vec::new(),
        }
    }

    #[inline(always)]
    fn visit(&mut self, place: Place) {
        if !replace(self.seen.slot(place), true) {
            self.queue.push(place);
        }
    }

    /// Marks a node as reported; false if it already was.
    #[inline(always)]
    fn is_first_report(&mut self, node: NodeId) -> bool {
        match self.seen.report_of(node) {
            Some(report) => !replace(self.seen.slot(report), true),
            None => true,
        }
    }
}

impl Search<Boolean> for BreadthFirst {
    fn method(&self) -> Method {
        "breadth first"
    }

    fn prepare_for_reuse(&mut self, _view: ProductView<'_>, budget: &Budget) -> Result<()> {
        self.seen.cells.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<Boolean>,
        budget: &Budget,
    ) -> Result<()> {
        let query = moves.view().query;
        self.seen.clear(self.queue.drain(..));
        self.visit(Place::start(source));

        let mut expanded = 0;
        while let Some(&place) = self.queue.get(expanded) {
            expanded += 1;
            if query.accepts(place.node, place.state) && self.is_first_report(place.node) {
                collector.add(source, place.node, true);
            }

            let work = moves.each(place, |next, _units| self.visit(next));
            budget.spend(work)?;
            self.seen.cells.adapt(budget)?;
        }
        Ok(())
    }
}
