//! Multiplicity answers from one node: counts pass through the product in topological order.
//! The states that never get their turn lie behind a cycle, and have infinitely many paths.

use super::layered::Layered;
use super::{Moves, Search, reported_row};
use crate::engine::algebra::{Multiplicity, Natural};
use crate::engine::graph::NodeId;
use crate::engine::query::{QueryState, StateMap};
use crate::support::budget::Budget;
use crate::support::error::Result;

pub struct Counting {
    /// A place in `states`, or for the reported row in `totals`, counted from 1.
    places: StateMap<u32>,
    reported: Option<QueryState>,
    states: Vec<Reached>,
    /// (place, units) for each step.
    steps: Vec<(u32, u64)>,
    ready: Vec<u32>,
    totals: Vec<(NodeId, Natural)>,
    layered: Option<Layered>,
}

struct Reached {
    node: NodeId,
    state: QueryState,
    /// How many steps into it have yet to bring their count.
    waiting: u32,
    steps: std::ops::Range<usize>,
    count: Natural,
}

impl Search<Multiplicity> for Counting {
    fn new(moves: &impl Moves) -> Self {
        let (reported, rows) = reported_row(moves.query());
        Self {
            places: StateMap::new(moves.node_count(), rows),
            reported,
            states: Vec::new(),
            steps: Vec::new(),
            ready: Vec::new(),
            totals: Vec::new(),
            layered: None,
        }
    }

    fn prepare_for_reuse(&mut self, moves: &impl Moves, budget: &Budget) -> Result<()> {
        self.layered = Layered::new(moves.query(), budget)?;
        if self.layered.is_some() {
            Ok(())
        } else {
            self.places.prepare_for_reuse(budget)
        }
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
        mut found: impl FnMut(NodeId, Natural),
    ) -> Result<()> {
        if let Some(layered) = &mut self.layered {
            return layered.run(moves, source, budget, found);
        }
        self.discover(moves, source, budget)?;
        let Self {
            places,
            reported,
            states,
            steps,
            ready,
            totals,
            ..
        } = self;
        let mut report = |reached: &Reached, count: Natural| match *reported {
            _ if !moves.query().accepts(reached.state) => {}
            None => found(reached.node, count),
            Some(row) => match places.slot(reached.node, row) {
                place @ 0 => {
                    totals.push((reached.node, count));
                    *place = totals.len() as u32;
                }
                place => totals[*place as usize - 1].1 = totals[*place as usize - 1].1.plus(&count),
            },
        };
        ready.extend((states[0].waiting == 0).then_some(0));
        while let Some(place) = ready.pop() {
            let count = std::mem::replace(&mut states[place as usize].count, Natural::ZERO);
            let onward = &steps[states[place as usize].steps.clone()];
            budget.spend(count.effort() * onward.len())?;
            for &(next, units) in onward {
                let reached = &mut states[next as usize];
                reached.count = reached.count.plus(&count.times(&Natural::Small(units)));
                reached.waiting -= 1;
                if reached.waiting == 0 {
                    ready.push(next);
                }
            }
            report(&states[place as usize], count);
        }
        states
            .iter()
            .filter(|reached| reached.waiting > 0)
            .for_each(|reached| report(reached, Natural::Infinite));
        totals
            .drain(..)
            .for_each(|(node, count)| found(node, count));
        Ok(())
    }
}

impl Counting {
    #[inline]
    fn discover(&mut self, moves: &impl Moves, source: NodeId, budget: &Budget) -> Result<()> {
        let Self {
            places,
            reported,
            states,
            steps,
            ..
        } = self;
        places.clear(
            states
                .drain(..)
                .map(|reached| (reached.node, reached.state)),
            *reported,
        );
        steps.clear();
        states.push(Reached {
            node: source,
            state: QueryState::START,
            waiting: 0,
            steps: 0..0,
            count: Natural::ONE,
        });
        *places.slot(source, QueryState::START) = 1;
        let mut next = 0;
        while let Some(&Reached { node, state, .. }) = states.get(next) {
            let first = steps.len();
            budget.spend(moves.each(node, state, |node, state, units| {
                let place = places.slot(node, state);
                if *place == 0 {
                    states.push(Reached {
                        node,
                        state,
                        waiting: 0,
                        steps: 0..0,
                        count: Natural::ZERO,
                    });
                    *place = states.len() as u32;
                }
                states[*place as usize - 1].waiting += 1;
                steps.push((*place - 1, units));
            }))?;
            places.adapt(budget)?;
            states[next].steps = first..steps.len();
            next += 1;
        }
        Ok(())
    }
}
