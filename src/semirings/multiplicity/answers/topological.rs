//! The answers from one node: counts pass through the product in topological order (Kahn, 1962).
//!
//! The states that never get their turn lie behind a cycle, and have infinitely many paths.

use std::mem::replace;
use std::ops::Range;

use super::PathCount;
use crate::engine::answer::{Moves, Place, PlaceTable};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// Counts paths under any query.
pub struct Topological {
    /// Counted from 1: a place's position in `states`, and a reported node's in `totals`.
    positions: PlaceTable<u32>,
    states: Vec<ProductState>,
    steps: Vec<CountedStep>,
    /// The states whose counts are whole, and not yet passed on.
    ready: Vec<u32>,
    totals: Vec<PathCount>,
}

/// A state of the product.
struct ProductState {
    place: Place,
    /// How many steps into it have yet to bring their count.
    awaited: u32,
    /// The steps that leave it.
    steps: Range<usize>,
    count: Natural,
}

struct CountedStep {
    target: u32,
    units: u64,
}

impl Topological {
    pub fn new(view: ProductView<'_>) -> Self {
        Self {
            positions: PlaceTable::new(view),
            states: Vec::new(),
            steps: Vec::new(),
            ready: Vec::new(),
            totals: Vec::new(),
        }
    }

    /// Sets up what pays only for much work.
    pub fn prepare_for_reuse(&mut self, budget: &Budget) -> Result<()> {
        self.positions.cells.prepare_for_reuse(budget)
    }

    /// Calls `found` once for each target of `source`, with its number of paths.
    pub fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, Natural),
    ) -> Result<()> {
        let query = moves.view().query;
        self.discover(moves, source, budget)?;

        self.states[0].count = Natural::ONE;
        if self.states[0].awaited == 0 {
            self.ready.push(0);
        }
        while let Some(position) = self.ready.pop() {
            let count = self.pass_on(position as usize, budget)?;
            let place = self.states[position as usize].place;
            if query.accepts(place.node, place.state) {
                self.report(place.node, count, &mut found);
            }
        }

        for position in 0..self.states.len() {
            let ProductState { place, awaited, .. } = self.states[position];
            if awaited > 0 && query.accepts(place.node, place.state) {
                self.report(place.node, Natural::Infinite, &mut found);
            }
        }
        for total in self.totals.drain(..) {
            found(total.node, total.count);
        }
        Ok(())
    }

    /// Writes out the states and steps that `source` reaches.
    #[inline]
    fn discover(&mut self, moves: &impl Moves, source: NodeId, budget: &Budget) -> Result<()> {
        let last_reached = self.states.drain(..).map(|reached| reached.place);
        self.positions.clear(last_reached);
        self.steps.clear();
        self.reach(Place::start(source));

        let mut expanded = 0;
        while let Some(&ProductState { place, .. }) = self.states.get(expanded) {
            let first_step = self.steps.len();
            let work = moves.each(place, |next, units| {
                let target = self.reach(next);
                self.states[target as usize].awaited += 1;
                self.steps.push(CountedStep { target, units });
            });
            budget.spend(work)?;
            self.positions.cells.adapt(budget)?;

            self.states[expanded].steps = first_step..self.steps.len();
            expanded += 1;
        }
        Ok(())
    }

    /// The position of a place in `states`, to which it is added if it is new.
    #[inline(always)]
    fn reach(&mut self, place: Place) -> u32 {
        let position = self.positions.slot(place);
        if *position == 0 {
            self.states.push(ProductState {
                place,
                awaited: 0,
                steps: 0..0,
                count: Natural::ZERO,
            });
            *position = self.states.len() as u32;
        }
        *position - 1
    }

    /// Takes the whole count of a state, adds it to those that follow, and gives it.
    #[inline(always)]
    fn pass_on(&mut self, position: usize, budget: &Budget) -> Result<Natural> {
        let count = replace(&mut self.states[position].count, Natural::ZERO);
        let steps = &self.steps[self.states[position].steps.clone()];
        budget.spend(count.effort() * steps.len())?;

        for step in steps {
            let next = &mut self.states[step.target as usize];
            next.count = next.count.plus(&count.times(&Natural::Small(step.units)));
            next.awaited -= 1;
            if next.awaited == 0 {
                self.ready.push(step.target);
            }
        }
        Ok(count)
    }

    /// Hands a count to `found`, or keeps it if the node may be reached in another accepting state.
    #[inline(always)]
    fn report(&mut self, node: NodeId, count: Natural, found: &mut impl FnMut(NodeId, Natural)) {
        let Some(report) = self.positions.report_of(node) else {
            return found(node, count);
        };

        let position = self.positions.slot(report);
        if *position == 0 {
            self.totals.push(PathCount { node, count });
            *position = self.totals.len() as u32;
        } else {
            let total = &mut self.totals[*position as usize - 1];
            total.count = total.count.plus(&count);
        }
    }
}
