//! The strongest ways from the start and to acceptance, in a selective semiring.

use std::ops::Deref;
use std::sync::Arc;

use super::{Automaton, State, UNREACHED, Word};
use crate::engine::algebra::{Algebra, Cost};
use crate::engine::dijkstra::{Dijkstra, Entry, HeapQueue};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The weight of a strongest way, and the letters of one such way.
///
/// Those are the fewest where times keeps unequal values apart, as + does and max does not.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance<Value> {
    pub cost: Value,
    pub letters: u32,
}

/// For each state, its [`Distance`] to acceptance.
pub struct CostsToGo<A: Algebra>(Vec<Distance<A::Value>>);

/// For each state, its [`Distance`] from the start.
pub struct CostsSoFar<A: Algebra>(Vec<Distance<A::Value>>);

impl Automaton {
    /// `A` must be selective.
    pub fn costs_to_go<A: Algebra>(&self, budget: &Budget) -> Result<Arc<CostsToGo<A>>> {
        self.analysis(|| {
            let incoming = self.incoming(budget)?;
            let backwards = |state: State| incoming.to(state).iter().copied();
            let distances = self.distances::<A, _>(self.accepting_states(), backwards, budget)?;
            Ok(CostsToGo(distances))
        })
    }

    /// `A` must be selective.
    pub fn costs_so_far<A: Algebra>(&self, budget: &Budget) -> Result<Arc<CostsSoFar<A>>> {
        self.analysis(|| {
            let forwards = |state| {
                self.from(state)
                    .iter()
                    .map(|step| (step.target, step.units))
            };
            let distances = self.distances::<A, _>(self.start_state(), forwards, budget)?;
            Ok(CostsSoFar(distances))
        })
    }

    /// The weight of a strongest accepting run, or zero. `A` must be selective.
    pub fn strongest_weight<A: Algebra>(&self, budget: &Budget) -> Result<A::Value> {
        let to_go = self.costs_to_go::<A>(budget)?;
        Ok(to_go.first().map_or_else(A::zero, |best| best.cost.clone()))
    }

    /// A strongest word from `state` to acceptance. `A` must be selective.
    pub fn strongest_ending<A: Algebra>(&self, mut state: State, budget: &Budget) -> Result<Word> {
        let to_go = self.costs_to_go::<A>(budget)?;
        let mut word = Word::new();
        while let Some(step) = self.from(state).iter().find(|step| {
            let rest = &to_go[step.target];
            to_go[state].letters.checked_sub(1) == Some(rest.letters)
                && to_go[state].cost == A::times(&self.lift::<A>(step.units), &rest.cost)
        }) {
            word.push(step.letter);
            state = step.target;
        }
        Ok(word)
    }

    /// Dijkstra's method on the cost and then the letters.
    fn distances<A: Algebra, Arcs: Iterator<Item = (State, u64)>>(
        &self,
        sources: impl IntoIterator<Item = State>,
        arcs: impl Fn(State) -> Arcs,
        budget: &Budget,
    ) -> Result<Vec<Distance<A::Value>>> {
        let distance = |value, letters| Distance {
            cost: Cost::<A>(value),
            letters,
        };
        let mut search = Dijkstra {
            labels: vec![distance(A::zero(), UNREACHED); self.len()],
            queue: HeapQueue::default(),
        };
        for state in sources {
            search.offer(state, distance(A::one(), 0));
        }

        while let Some(Entry { cost: here, place }) = search.settle() {
            let Cost(value) = &here.cost;
            for (next, units) in arcs(place) {
                budget.spend(A::effort(value))?;
                let extended = A::times(value, &self.lift::<A>(units));
                search.offer(next, distance(extended, here.letters + 1));
            }
        }

        let unwrapped = |label: Distance<Cost<A>>| Distance {
            cost: label.cost.0,
            letters: label.letters,
        };
        Ok(search.labels.into_iter().map(unwrapped).collect())
    }
}

impl<A: Algebra> Deref for CostsToGo<A> {
    type Target = [Distance<A::Value>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<A: Algebra> Deref for CostsSoFar<A> {
    type Target = [Distance<A::Value>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
