//! The strongest answers, found without keeping the others.
//!
//! In a selective semiring, Dijkstra's method meets the answers of a source strongest first, so it
//! stops at the first cost that is too weak for the rows in hand. Elsewhere no weight is known
//! before its search ends, and every answer is computed.

use std::ops::ControlFlow;

use super::kernels::collect_from;
use super::leaders::Leaders;
use super::{
    Collector, Cutoff, Ends, Kernels, Moves, Place, ProductLabels, ValueLabels, Wanted, kernels,
    sides,
};
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::dijkstra::{Dijkstra, Entry, HeapQueue, Labels, Queue};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The steps that a stopping search gets on the smallest graph, before a whole one takes over.
const LEAST_ALLOWANCE: usize = if cfg!(test) { 12 } else { 2_000 };

/// The answers that make the cutoff: strongest first, then by source, then by target.
pub fn rank<K: Kernels>(
    kernels: &K,
    view: ProductView<'_>,
    ends: Ends,
    cutoff: Cutoff<'_>,
    budget: &Budget,
) -> Result<Collector<K::Algebra>> {
    let mut leaders = Leaders::new(cutoff, view.reading);
    let is_one_pair = ends.source.is_some() && ends.target.is_some();
    if !K::Algebra::SELECTIVE || is_one_pair || cutoff.keeps_all() {
        kernels::collect(kernels, view, ends, Wanted::Rows, budget, &mut |batch| {
            leaders.offer_all(batch, budget)?;
            Ok(ControlFlow::Continue(()))
        })?;
        return Ok(leaders.finish());
    }

    let inverse;
    let is_backward =
        ends.source.is_none() && (ends.target.is_some() || sides::has_fewer_targets(view));
    let view = if is_backward {
        inverse = view.query.inverse();
        view.under(&inverse)
    } else {
        view
    };

    let mut search = Stopping::new(view, is_backward);
    match ends.source.or(ends.target) {
        Some(start) => search.offer_from(kernels, start, &mut leaders, budget)?,
        None => search.offer_from_all(kernels, &mut leaders, budget)?,
    }
    Ok(leaders.finish())
}

/// Dijkstra's method from one start after another, each time only as far as the leaders allow.
struct Stopping<'a, A: Algebra> {
    view: ProductView<'a>,
    /// Whether the view is of the inverse query, so that the starts are the answers' targets.
    is_backward: bool,
    dijkstra: Dijkstra<ValueLabels<A>, HeapQueue<Cost<A>, Place>>,
    labelled: Vec<Place>,
}

impl<'a, A: Algebra> Stopping<'a, A> {
    fn new(view: ProductView<'a>, is_backward: bool) -> Self {
        Self {
            view,
            is_backward,
            dijkstra: Dijkstra {
                labels: ValueLabels::new(view),
                queue: HeapQueue::default(),
            },
            labelled: Vec::new(),
        }
    }

    fn offer_from_all<K: Kernels<Algebra = A>>(
        &mut self,
        kernels: &K,
        leaders: &mut Leaders<'_, A>,
        budget: &Budget,
    ) -> Result<()> {
        let node_count = self.view.node_count();
        let starts = self.view.query.sources();
        for start in NodeId::all(node_count).filter(|&node| starts.admits(node)) {
            // Nothing is stronger than one, and later sources lose their ties.
            if !leaders.may_take(&A::one(), self.source_if_known(start))? {
                break;
            }
            self.offer_from(kernels, start, leaders, budget)?;
            budget.report_progress(start.get().into(), node_count as u64);
        }
        Ok(())
    }

    /// Turns to the semiring's own search once this one has shown that it will not stop early.
    fn offer_from<K: Kernels<Algebra = A>>(
        &mut self,
        kernels: &K,
        start: NodeId,
        leaders: &mut Leaders<'_, A>,
        budget: &Budget,
    ) -> Result<()> {
        let mut found = Collector::new(Wanted::Rows, self.view.reading);
        if self.search(start, leaders, &mut found, budget)?.is_break() {
            found = Collector::new(Wanted::Rows, self.view.reading);
            collect_from(kernels, self.view, start, &mut found, budget)?;
        }

        if self.is_backward {
            found.transpose();
        }
        leaders.offer_all(found, budget)
    }

    /// Finds the answers of `start` that may become leaders. Breaks if that takes too long.
    fn search(
        &mut self,
        start: NodeId,
        leaders: &Leaders<'_, A>,
        found: &mut Collector<A>,
        budget: &Budget,
    ) -> Result<ControlFlow<()>> {
        let view = self.view;
        let source = self.source_if_known(start);
        let mut steps_left = LEAST_ALLOWANCE + view.graph.edge_count() / 8;
        let mut rows_left = leaders.limit();
        let mut last_row = A::one();

        self.dijkstra.labels.clear(self.labelled.drain(..));
        self.dijkstra.queue.clear();
        self.offer(Place::start(start), Cost(A::one()));

        while let Some(Entry { cost, place }) = self.dijkstra.settle() {
            let is_past_ties = rows_left == 0 && cost.0 != last_row;
            if is_past_ties || !leaders.may_take(&cost.0, source)? {
                break;
            }
            self.dijkstra.labels.release(place);

            let work = view.each(place, |next, units| {
                let offer = ValueLabels::extend(&cost, view.reading.lift::<A>(units));
                if leaders.is_in_reach(&offer.0) {
                    self.offer(next, offer);
                }
            });
            budget.spend(work * A::effort(&cost.0))?;

            if view.query.accepts(place.node, place.state) && self.is_first_report(place.node) {
                rows_left = rows_left.saturating_sub(1);
                last_row = cost.0.clone();
                found.add(start, place.node, cost.0);
            }
            self.dijkstra.labels.table().cells.adapt(budget)?;

            match steps_left.checked_sub(work) {
                Some(left) => steps_left = left,
                None => return Ok(ControlFlow::Break(())),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn offer(&mut self, place: Place, cost: Cost<A>) {
        if self.dijkstra.offer(place, cost) {
            self.labelled.push(place);
        }
    }

    /// Marks a node as reported; false if it already was.
    fn is_first_report(&mut self, node: NodeId) -> bool {
        let labels = &mut self.dijkstra.labels;
        match labels.table().report_of(node) {
            Some(report) => labels.lower(report, &Cost(A::one())),
            None => true,
        }
    }

    /// The source of all answers found from `start`, if they have just one.
    fn source_if_known(&self, start: NodeId) -> Option<NodeId> {
        (!self.is_backward).then_some(start)
    }
}
