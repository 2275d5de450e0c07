//! Answers in any semiring: the product from a source is written out, and the plus of all runs
//! flows through its strongly connected components.

use std::mem::take;

use super::{Collector, Method, Moves, Place, PlaceTable, Search};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Automaton, Solve, State, Transition};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::{Letter, ProductView};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The name of [`SumSearch`] and of [`sum_between`].
pub const SUMS: Method = "sums";

/// Sums the paths from one node.
pub struct SumSearch<A: Algebra> {
    solve: Solve<A::Value>,
    explorer: Explorer,
}

/// The weight of the pair; zero if it is no answer.
pub fn sum_between<A: Algebra>(
    view: ProductView<'_>,
    source: NodeId,
    target: NodeId,
    solve: Solve<A::Value>,
    budget: &Budget,
) -> Result<A::Value> {
    let product = Product::build(view, source, target, budget)?;
    product.automaton.sum_of_runs::<A>(solve, budget)
}

/// Writes out the product from one source after another.
struct Explorer {
    /// Positions in `places`, counted from 1.
    numbers: PlaceTable<u32>,
    /// The place of each state of the last automaton.
    places: Vec<Place>,
    transitions: Vec<Transition>,
}

/// The sum of the paths to one accepting state.
struct PathSum<Value> {
    node: NodeId,
    sum: Value,
}

impl<A: Algebra> SumSearch<A> {
    pub fn new(view: ProductView<'_>, solve: Solve<A::Value>) -> Self {
        Self {
            solve,
            explorer: Explorer {
                numbers: PlaceTable::new(view),
                places: Vec::new(),
                transitions: Vec::new(),
            },
        }
    }
}

impl<A: Algebra> Search<A> for SumSearch<A> {
    fn method(&self) -> Method {
        SUMS
    }

    fn prepare_for_reuse(&mut self, _view: ProductView<'_>, budget: &Budget) -> Result<()> {
        self.explorer.numbers.cells.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()> {
        let automaton = self.explorer.explore(moves, source, budget)?;
        if automaton.accepting_states().next().is_none() {
            return Ok(());
        }

        let mut arrivals = Vec::new();
        automaton.sums_so_far::<A>(self.solve, budget, |state, sum| {
            if automaton.accepts(state) {
                let node = self.explorer.places[state].node;
                arrivals.push(PathSum { node, sum });
            }
            Ok(())
        })?;

        // A node may be reached in several accepting states.
        arrivals.sort_unstable_by_key(|arrival| arrival.node);
        for same_node in arrivals.chunk_by(|a, b| a.node == b.node) {
            let mut sum = same_node[0].sum.clone();
            for arrival in &same_node[1..] {
                sum = A::plus(&sum, &arrival.sum);
                budget.spend(A::effort(&sum))?;
            }
            collector.add(source, same_node[0].node, sum);
        }
        Ok(())
    }
}

impl Explorer {
    /// What `source` reaches, less any cycles that lead to no answer.
    fn explore(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        budget: &Budget,
    ) -> Result<Automaton> {
        self.numbers.clear(self.places.drain(..));
        self.number(Place::start(source));

        let view = moves.view();
        let mut automaton = Automaton::empty(view.reading);
        while let Some(&place) = self.places.get(automaton.len()) {
            let work = moves.each(place, |next, units| {
                let target = self.number(next);
                // Sums do not read letters.
                self.transitions.push(Transition {
                    letter: Letter(0),
                    target,
                    units,
                });
            });
            budget.spend(work)?;
            self.numbers.cells.adapt(budget)?;

            let accepts = view.query.accepts(place.node, place.state);
            automaton.push_state(accepts, self.transitions.drain(..))?;
        }

        if automaton.has_cycle(budget)? {
            return self.trim(&automaton, budget);
        }
        Ok(automaton)
    }

    #[inline]
    fn number(&mut self, place: Place) -> State {
        let number = self.numbers.slot(place);
        if *number == 0 {
            self.places.push(place);
            *number = self.places.len() as u32;
        }
        State::new(*number - 1)
    }

    /// Solving a component is dear, and past a limit refused, so none is solved in vain.
    fn trim(&mut self, automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
        let trimmed = automaton.trimmed(budget)?;
        let places = take(&mut self.places);
        self.places = trimmed.origins.iter().map(|&state| places[state]).collect();
        self.numbers.clear(places.into_iter());
        Ok(trimmed.automaton)
    }
}
