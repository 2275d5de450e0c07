//! The weights of edges, paths, words and whole automata, in any semiring.

use std::marker::PhantomData;

use crate::engine::algebra::{Algebra, Reading, Weight};
use crate::engine::automaton::{Automaton, Solve, State, eliminate};
use crate::engine::graph::NodeId;
use crate::engine::product::Product;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Weighs things in one semiring.
pub trait Weigher: Sync {
    /// The weight of what is absent.
    fn zero(&self, reading: Reading) -> Result<Weight>;

    /// The weight of an edge with these units.
    fn edge(&self, reading: Reading, units: u64) -> Result<Weight>;

    /// The times of the edges with these units.
    fn path(&self, reading: Reading, units: &[u64], budget: &Budget) -> Result<Weight>;

    /// The plus of the runs on a word; zero if there are none.
    fn word(&self, automaton: &Automaton, word: &[Letter], budget: &Budget) -> Result<Weight>;

    /// The nodes of a strongest path that spells a word; empty if none does.
    fn strongest_path(
        &self,
        product: &Product,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Vec<NodeId>>;
}

/// The plus of all accepting runs, with the sums within components found by `solve`.
pub fn total_by<A: Algebra>(
    solve: Solve<A::Value>,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Weight> {
    let total =
        automaton.analysis(|| Ok(PathTotal::<A>(automaton.sum_of_runs::<A>(solve, budget)?)))?;
    let PathTotal(sum) = &*total;
    automaton.reading.weight::<A>(sum)
}

pub(super) fn generic_total<A: Algebra>(automaton: &Automaton, budget: &Budget) -> Result<Weight> {
    if A::SELECTIVE {
        let strongest = automaton.strongest_weight::<A>(budget)?;
        automaton.reading.weight::<A>(&strongest)
    } else {
        total_by::<A>(eliminate::<A>, automaton, budget)
    }
}

pub(super) const fn weigher<A: Algebra>() -> &'static dyn Weigher {
    &WeigherIn::<A>(PhantomData)
}

struct PathTotal<A: Algebra>(A::Value);

struct WeigherIn<A>(PhantomData<fn() -> A>);

impl<A: Algebra> Weigher for WeigherIn<A> {
    fn zero(&self, reading: Reading) -> Result<Weight> {
        reading.weight::<A>(&A::zero())
    }

    fn edge(&self, reading: Reading, units: u64) -> Result<Weight> {
        reading.weight::<A>(&reading.lift::<A>(units))
    }

    fn path(&self, reading: Reading, units: &[u64], budget: &Budget) -> Result<Weight> {
        let mut product = A::one();
        for &units in units {
            budget.spend(A::effort(&product))?;
            product = A::times(&product, &reading.lift::<A>(units));
        }
        reading.weight::<A>(&product)
    }

    fn word(&self, automaton: &Automaton, word: &[Letter], budget: &Budget) -> Result<Weight> {
        let value = automaton.weigh::<A>(word, budget)?;
        automaton.reading.weight::<A>(&value)
    }

    fn strongest_path(
        &self,
        product: &Product,
        word: &[Letter],
        budget: &Budget,
    ) -> Result<Vec<NodeId>> {
        // Ties go by node, so that the path is the same however the product was built.
        let by_node = |state: State| product.nodes[state].get();
        let run = product
            .automaton
            .strongest_run::<A>(word, &by_node, budget)?;
        Ok(run.into_iter().map(|state| product.nodes[state]).collect())
    }
}
