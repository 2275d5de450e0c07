//! The answers from one node in a selective semiring: Dijkstra's method on the product.

use super::{Collector, Method, Moves, PackedLabels, Place, ProductLabels, Search, ValueLabels};
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::dijkstra::{Dijkstra, Entry, HeapQueue, Queue, RadixQueue};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The search for values of any kind.
pub type ValueSearch<A> = StrongestFirst<ValueLabels<A>, HeapQueue<Cost<A>, Place>>;

/// The search for costs of one machine word.
pub type PackedSearch<A> = StrongestFirst<PackedLabels, RadixQueue<Cost<A>, Place>>;

/// Finds the targets of a source from the strongest down.
pub struct StrongestFirst<L, Q> {
    dijkstra: Dijkstra<L, Q>,
    settled: Vec<Place>,
}

impl<A, L, Q> StrongestFirst<L, Q>
where
    A: Algebra,
    L: ProductLabels<A>,
    Q: Queue<Cost = Cost<A>, Place = Place> + Default,
{
    pub fn new(view: ProductView<'_>) -> Self {
        Self {
            dijkstra: Dijkstra {
                labels: L::new(view),
                queue: Q::default(),
            },
            settled: Vec::new(),
        }
    }

    /// Marks a node as reported; false if it already was.
    #[inline(always)]
    fn is_first_report(&mut self, node: NodeId) -> bool {
        let labels = &mut self.dijkstra.labels;
        match labels.table().report_of(node) {
            Some(report) => labels.lower(report, &Cost(A::one())),
            None => true,
        }
    }
}

impl<A, L, Q> Search<A> for StrongestFirst<L, Q>
where
    A: Algebra,
    L: ProductLabels<A>,
    Q: Queue<Cost = Cost<A>, Place = Place> + Default + Send,
{
    fn method(&self) -> Method {
        "Dijkstra"
    }

    fn prepare_for_reuse(&mut self, _view: ProductView<'_>, budget: &Budget) -> Result<()> {
        self.dijkstra.labels.table().cells.prepare_for_reuse(budget)
    }

    fn run(
        &mut self,
        moves: &impl Moves,
        source: NodeId,
        collector: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<()> {
        let query = moves.view().query;
        let reading = moves.view().reading;
        self.dijkstra.labels.clear(self.settled.drain(..));
        self.dijkstra.queue.clear();
        self.dijkstra.offer(Place::start(source), Cost(A::one()));

        while let Some(Entry { cost, place }) = self.dijkstra.settle() {
            self.settled.push(place);
            self.dijkstra.labels.release(place);

            let work = moves.each(place, |next, units| {
                let offer = L::extend(&cost, reading.lift::<A>(units));
                self.dijkstra.offer(next, offer);
            });
            budget.spend(work * A::effort(&cost.0))?;

            if query.accepts(place.node, place.state) && self.is_first_report(place.node) {
                collector.add(source, place.node, cost.0);
            }
            self.dijkstra.labels.table().cells.adapt(budget)?;
        }
        Ok(())
    }
}
