//! The answers from one node: Dijkstra's method on floats, with near ties decided exactly.
//!
//! Each place keeps the factors of its best path. Every step is held against them, by floats where
//! those are far enough apart and otherwise exactly, so at the end no step improves any path. Where
//! floats cannot be made to serve, the search starts again on exact values.

use super::arrivals::{Arrival, Arrivals};
use super::estimate::{Estimate, Tolerance};
use super::products::{Factors, Products};
use crate::engine::answer::{
    Collector, Method, Moves, PackedLabels, Place, PlaceTable, Search, ValueSearch, Wanted,
};
use crate::engine::dijkstra::{Dijkstra, Entry, Queue, RadixQueue};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::semirings::viterbi::Viterbi;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The most weights in a product. All prefixes are kept, so longer ones would take much memory.
const MAX_LENGTH: u32 = 2_000;

/// Finds the targets of a source, and their exact weights.
pub struct Guided {
    /// Its labels are the greatest estimates offered.
    dijkstra: Dijkstra<PackedLabels, RadixQueue<Estimate, Place>>,
    /// The [`Factors`] of the best path to each place that has a label.
    best_paths: PlaceTable<u64>,
    labelled: Vec<Place>,
    products: Products,
    /// It allows for every path that the search has followed so far.
    tolerance: Tolerance,
    arrivals: Vec<Arrival>,
    /// False once the floats have failed this run.
    is_reliable: bool,
    /// The search to give way to, once one has been needed.
    unguided: Option<ValueSearch<Viterbi>>,
}

/// A path to a place.
struct Offer {
    factors: Factors,
    estimate: Estimate,
}

impl Guided {
    pub fn new(view: ProductView<'_>) -> Self {
        Self {
            dijkstra: Dijkstra {
                labels: PackedLabels {
                    table: PlaceTable::new(view),
                },
                queue: RadixQueue::default(),
            },
            best_paths: PlaceTable::new(view),
            labelled: Vec::new(),
            products: Products::new(view.reading.scale),
            tolerance: Tolerance::for_factors(0),
            arrivals: Vec::new(),
            is_reliable: true,
            unguided: None,
        }
    }

    fn restart(&mut self, source: NodeId) {
        self.best_paths.clear(self.labelled.iter().copied());
        self.dijkstra.labels.table.clear(self.labelled.drain(..));
        self.dijkstra.queue.clear();
        self.products.clear();
        self.arrivals.clear();
        self.tolerance = Tolerance::for_factors(0);
        self.is_reliable = true;

        let empty_path = Offer {
            factors: self.products.factors_of_one(),
            estimate: Estimate::ONE,
        };
        self.consider(Place::start(source), empty_path, Estimate::ONE);
    }

    /// Settles all that the source reaches, unless the floats fail first.
    fn explore(&mut self, moves: &impl Moves, budget: &Budget) -> Result<()> {
        let query = moves.view().query;
        let unit = 1.0 / moves.view().reading.scale.units_of_one() as f64;
        let mut settled = 0;

        while self.is_reliable
            && let Some(Entry { cost: here, place }) = self.dijkstra.settle()
        {
            settled += 1;
            let tolerance = Tolerance::for_factors(settled);
            self.tolerance = tolerance;

            let product = self.products.add(self.best_path(place), here);
            if here.may_underflow() || self.products.length(product) > MAX_LENGTH {
                self.is_reliable = false;
                break;
            }
            if query.accepts(place.node, place.state) {
                let node = place.node;
                self.arrivals.push(Arrival { node, product });
            }

            let work = moves.each(place, |next, units| {
                let units = units as u32;
                let estimate = here.times(units, unit);
                if !tolerance.is_less(estimate, self.label(next)) {
                    let prefix = product;
                    let factors = Factors { prefix, units };
                    self.consider(next, Offer { factors, estimate }, here);
                }
            });
            budget.spend(work + self.products.take_effort())?;
            self.dijkstra.labels.table.cells.adapt(budget)?;
            self.best_paths.cells.adapt(budget)?;
        }
        Ok(())
    }

    /// Takes an offer that floats could not rule out. `front` is the estimate last settled.
    ///
    /// It stays out of line, since most steps never get here.
    #[inline(never)]
    fn consider(&mut self, place: Place, offer: Offer, front: Estimate) {
        let label = self.label(place);
        if label == Estimate::ZERO {
            self.labelled.push(place);
        }

        let is_better = self.tolerance.is_less(label, offer.estimate) || {
            let known = self.best_path(place);
            self.products.compare_factors(offer.factors, known).is_gt()
        };
        if is_better {
            *self.best_paths.slot(place) = offer.factors.to_bits();
            // The place may be settled already, if floats put a near tie in the wrong order.
            self.is_reliable &= label < front;
        }
        self.dijkstra.offer(place, offer.estimate);
    }

    #[inline(always)]
    fn label(&self, place: Place) -> Estimate {
        Estimate::from_key(self.dijkstra.labels.key(place))
    }

    #[inline]
    fn best_path(&self, place: Place) -> Factors {
        Factors::from_bits(self.best_paths.get(place))
    }
}

impl Search<Viterbi> for Guided {
    fn method(&self) -> Method {
        match &self.unguided {
            Some(search) => search.method(),
            None => "guided by floats",
        }
    }

    fn prepare_for_reuse(&mut self, _view: ProductView<'_>, budget: &Budget) -> Result<()> {
        self.dijkstra.labels.table.cells.prepare_for_reuse(budget)?;
        self.best_paths.cells.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<Viterbi>,
        budget: &Budget,
    ) -> Result<()> {
        let view = *moves.view();
        self.restart(source);
        self.explore(moves, budget)?;
        if !self.is_reliable {
            let unguided = self.unguided.get_or_insert_with(|| ValueSearch::new(view));
            return unguided.run(moves, source, collector, budget);
        }

        let mut arrivals = Arrivals {
            all: &mut self.arrivals,
            products: &mut self.products,
            tolerance: self.tolerance,
        };
        if self.best_paths.may_report_twice() {
            arrivals.keep_strongest_of_each_node(budget)?;
        }
        match collector.wanted() {
            Wanted::Rows => arrivals.list(source, collector, budget),
            Wanted::Count => arrivals.count(collector, budget),
        }
    }
}
