//! The weights that the runs of an automaton have. Every word's weight is among them.

use std::marker::PhantomData;
use std::ops::Deref;
use std::sync::Arc;

use super::Bottleneck;
use crate::engine::automaton::Automaton;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Distinct costs, ascending.
pub struct Clearances<A>(Vec<u64>, PhantomData<fn() -> A>);

/// The costs of the transitions that are the worst of some accepting run.
pub fn clearances<A: Bottleneck>(
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Arc<Clearances<A>>> {
    automaton.analysis(|| {
        let so_far = automaton.costs_so_far::<A>(budget)?;
        let to_go = automaton.costs_to_go::<A>(budget)?;
        let incoming = automaton.incoming(budget)?;

        // The best run may have no transitions at all.
        let mut costs = Vec::from_iter(to_go.first().map(|best| best.cost));
        for state in automaton.states() {
            budget.spend(incoming.to(state).len() + 1)?;
            for &(source, units) in incoming.to(state) {
                let cost = automaton.lift::<A>(units);
                if so_far[source].cost.max(to_go[state].cost) <= cost {
                    costs.push(cost);
                }
            }
        }
        costs.sort_unstable();
        costs.dedup();
        Ok(Clearances(costs, PhantomData))
    })
}

impl<A> Deref for Clearances<A> {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.0
    }
}
