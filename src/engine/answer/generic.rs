//! The kernels that need no more of a semiring than its [`Algebra`].

use std::marker::PhantomData;

use super::sums::SumSearch;
use super::{
    Answers, BOTH_ENDS, Kernels, Method, SUMS, ValueLabels, ValueSearch, strongest_between,
    sum_between,
};
use crate::engine::algebra::Algebra;
use crate::engine::automaton::{Solve, eliminate};
use crate::engine::graph::NodeId;
use crate::engine::query::ProductView;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Answers in any semiring: by Dijkstra's method if it is selective, and otherwise by elimination.
pub const fn generic<A: Algebra>() -> &'static dyn Answers {
    if A::SELECTIVE {
        &ByDijkstra::<A>::KERNELS
    } else {
        &BySums::<A> {
            solve: eliminate::<A>,
        }
    }
}

/// The kernels of any semiring.
pub struct BySums<A: Algebra> {
    /// Sums the cycles of one strongly connected component.
    pub solve: Solve<A::Value>,
}

/// The kernels of any selective semiring.
pub struct ByDijkstra<A>(PhantomData<fn() -> A>);

impl<A> ByDijkstra<A> {
    pub const KERNELS: Self = Self(PhantomData);
}

impl<A: Algebra> Kernels for BySums<A> {
    type Algebra = A;
    type Search = SumSearch<A>;

    const BETWEEN: Method = SUMS;

    fn search(&self, view: ProductView<'_>) -> SumSearch<A> {
        SumSearch::new(view, self.solve)
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<A::Value> {
        sum_between::<A>(view, source, target, self.solve, budget)
    }
}

impl<A: Algebra> Kernels for ByDijkstra<A> {
    type Algebra = A;
    type Search = ValueSearch<A>;

    const BETWEEN: Method = BOTH_ENDS;

    fn search(&self, view: ProductView<'_>) -> ValueSearch<A> {
        ValueSearch::new(view)
    }

    fn between(
        &self,
        view: ProductView<'_>,
        source: NodeId,
        target: NodeId,
        budget: &Budget,
    ) -> Result<A::Value> {
        strongest_between::<A, ValueLabels<A>>(view, source, target, budget)
    }
}
