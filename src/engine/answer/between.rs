//! One pair in a selective semiring: Dijkstra's method from both ends, until the two fronts can no
//! longer improve on the best way on which they have met.

use super::{Method, Moves, Place, ProductLabels};
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::dijkstra::{Dijkstra, Entry, HeapQueue};
use crate::engine::graph::NodeId;
use crate::engine::query::{ProductView, QueryState};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The name of [`strongest_between`].
pub const BOTH_ENDS: Method = "both ends";

/// The weight of the pair; zero if it is no answer.
pub fn strongest_between<A: Algebra, L: ProductLabels<A>>(
    view: ProductView<'_>,
    source: NodeId,
    target: NodeId,
    budget: &Budget,
) -> Result<A::Value> {
    let reversed = view.query.reversed();
    let last_states = view.query.accepting_states(target);
    let mut ahead = Front::<A, L>::new(view, source, [QueryState::START]);
    let mut behind = Front::<A, L>::new(view.under(&reversed), target, last_states);

    let mut best = behind.dijkstra.labels.value(Place::start(source));
    while let Some(nearest_ahead) = ahead.dijkstra.queue.least_cost()
        && let Some(nearest_behind) = behind.dijkstra.queue.least_cost()
        && !A::no_worse(&best, &A::times(&nearest_ahead.0, &nearest_behind.0))
    {
        if ahead.work <= behind.work {
            ahead.advance(&behind, &mut best, budget)?;
        } else {
            behind.advance(&ahead, &mut best, budget)?;
        }
    }
    Ok(best)
}

/// The search from one end.
struct Front<'a, A: Algebra, L> {
    view: ProductView<'a>,
    dijkstra: Dijkstra<L, HeapQueue<Cost<A>, Place>>,
    work: usize,
}

impl<'a, A: Algebra, L: ProductLabels<A>> Front<'a, A, L> {
    fn new(
        view: ProductView<'a>,
        node: NodeId,
        states: impl IntoIterator<Item = QueryState>,
    ) -> Self {
        let mut dijkstra = Dijkstra {
            labels: L::new(view),
            queue: HeapQueue::default(),
        };
        for state in states {
            dijkstra.offer(Place { node, state }, Cost(A::one()));
        }
        Self {
            view,
            dijkstra,
            work: 0,
        }
    }

    /// Settles one place, and improves `best` wherever its steps meet the other front.
    fn advance(&mut self, other: &Self, best: &mut A::Value, budget: &Budget) -> Result<()> {
        let Some(Entry { cost, place }) = self.dijkstra.settle() else {
            return Ok(());
        };

        let work = self.view.each(place, |next, units| {
            let offer = L::extend(&cost, self.view.reading.lift::<A>(units));
            if self.dijkstra.offer(next, offer.clone()) {
                let whole_way = A::times(&offer.0, &other.dijkstra.labels.value(next));
                *best = A::plus(best, &whole_way);
            }
        });
        self.work += work;

        budget.spend(work * A::effort(&cost.0))?;
        self.dijkstra.labels.table().cells.adapt(budget)
    }
}
