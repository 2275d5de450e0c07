//! Many searches under one query, whose weights stay in their semiring's own form.

use std::any::Any;
use std::marker::PhantomData;

use super::kernels::collect_from;
use super::{Answers, Collector, Kernels, Search, Wanted};
use crate::engine::algebra::Algebra;
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// A node at which matches end, and the plus of their weights.
#[derive(Debug, Clone)]
pub struct Reached<Value> {
    pub node: NodeId,
    pub value: Value,
}

/// The kernels of one semiring at work on one view. They keep their tables between searches, and
/// are not used again once one fails.
pub struct Searches<'a, A> {
    erased: Box<dyn ErasedSearches + 'a>,
    algebra: PhantomData<fn() -> A>,
}

/// [`Searches`] as they cross [`Answers`], which knows no type of values.
pub trait ErasedSearches {
    /// `reached` is a vector of [`Reached`].
    fn from(&mut self, source: NodeId, reached: &mut dyn Any, budget: &Budget) -> Result<()>;

    /// `value` is one of the semiring.
    fn between(&self, ends: [NodeId; 2], value: &mut dyn Any, budget: &Budget) -> Result<()>;
}

impl<'a, A: Algebra> Searches<'a, A> {
    /// `answers` must be those of `A`.
    pub fn new(answers: &'a dyn Answers, view: ProductView<'a>) -> Self {
        Self {
            erased: answers.searches(view),
            algebra: PhantomData,
        }
    }

    /// Appends the targets of `source`, each once and in no order.
    #[expect(clippy::ptr_arg, reason = "the vector grows behind `dyn Any`")]
    pub fn from(
        &mut self,
        source: NodeId,
        reached: &mut Vec<Reached<A::Value>>,
        budget: &Budget,
    ) -> Result<()> {
        self.erased.from(source, reached, budget)
    }

    /// The weight of one pair; zero if it is no answer.
    pub fn between(&self, source: NodeId, target: NodeId, budget: &Budget) -> Result<A::Value> {
        let mut value = A::zero();
        self.erased.between([source, target], &mut value, budget)?;
        Ok(value)
    }
}

pub(super) fn erased<'a, K: Kernels>(
    kernels: &'a K,
    view: ProductView<'a>,
) -> Box<dyn ErasedSearches + 'a> {
    Box::new(SearchesBy {
        kernels,
        view,
        collector: Collector::new(Wanted::Rows, view.reading),
        reused: None,
        has_searched: false,
    })
}

struct SearchesBy<'a, K: Kernels> {
    kernels: &'a K,
    view: ProductView<'a>,
    collector: Collector<K::Algebra>,
    /// Made for the second search, since the first may be the only one.
    reused: Option<K::Search>,
    has_searched: bool,
}

impl<K: Kernels> ErasedSearches for SearchesBy<'_, K> {
    fn from(&mut self, source: NodeId, reached: &mut dyn Any, budget: &Budget) -> Result<()> {
        if self.has_searched && self.reused.is_none() {
            let mut search = self.kernels.search(self.view);
            let prepare = |budget: &Budget| search.prepare_for_reuse(self.view, budget);
            if budget.attempt(u64::MAX, prepare)?.is_none() {
                search = self.kernels.search(self.view); // It does without what does not fit.
            }
            self.reused = Some(search);
        }
        self.has_searched = true;

        let collector = &mut self.collector;
        match &mut self.reused {
            Some(search) => search.run(&self.view, source, collector, budget)?,
            None => drop(collect_from(
                self.kernels,
                self.view,
                source,
                collector,
                budget,
            )?),
        }
        collector.drain_into(typed(reached));
        Ok(())
    }

    fn between(&self, ends: [NodeId; 2], value: &mut dyn Any, budget: &Budget) -> Result<()> {
        let [source, target] = ends;
        *typed(value) = self.kernels.between(self.view, source, target, budget)?;
        Ok(())
    }
}

fn typed<T: 'static>(erased: &mut dyn Any) -> &mut T {
    erased
        .downcast_mut()
        .expect("a solver's answers are in its own semiring")
}
