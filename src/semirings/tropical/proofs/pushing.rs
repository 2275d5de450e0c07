//! Weight pushing (Mohri, 1997): each cost is paid as early as possible.
//!
//! Every state can then end for free, so a lead of one side is a real lead, and rounding it loses
//! the least.

use super::Subtractive;
use crate::engine::automaton::{Automaton, Entry, State, Transition, Vector};
use crate::engine::compare::Claim;
use crate::engine::compare::vector_pairs::WordReader;
use crate::engine::query::Letter;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Both sides of a claim, pushed.
pub struct PushedSides<A: Subtractive> {
    pub a: Pushed<A>,
    pub b: Pushed<A>,
    /// The least cost of a transition that is not free.
    least_step: Option<A::Value>,
}

/// An automaton with its costs pushed. States keep their numbers.
pub struct Pushed<A: Subtractive> {
    /// A pushed cost need not be a whole number of units, so each transition has the number of its
    /// cost in their place.
    pub shape: Automaton,
    costs: Vec<A::Value>,
    /// What is paid before the first letter: the cost of the cheapest word.
    pub entry_fee: A::Value,
}

impl<A: Subtractive> PushedSides<A> {
    /// Both sides must have some word.
    pub fn new(claim: &Claim<'_, A>, budget: &Budget) -> Result<Self> {
        let a = Pushed::<A>::new(claim.a, budget)?;
        let b = Pushed::<A>::new(claim.b, budget)?;

        let free = A::one();
        let costs = a.costs.iter().chain(&b.costs);
        let least_step = costs.filter(|&cost| *cost != free).min().cloned();
        Ok(Self { a, b, least_step })
    }

    /// The caps for a rounded search, ascending.
    pub fn caps(&self) -> impl Iterator<Item = A::Value> {
        A::caps(self.least_step.as_ref())
    }
}

impl<A: Subtractive> Pushed<A> {
    /// The cost of a transition of [`Self::shape`].
    #[inline]
    pub fn cost(&self, step: &Transition) -> &A::Value {
        &self.costs[step.units as usize]
    }

    fn new(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let to_go = automaton.costs_to_go::<A>(budget)?;
        let mut shape = Automaton::empty(automaton.reading);
        let mut costs = Vec::with_capacity(automaton.transitions().len());

        for state in automaton.states() {
            let steps = automaton.from(state);
            budget.spend(steps.len() + 1)?;
            let numbered = steps.iter().zip(costs.len() as u64..);
            let numbered = numbered.map(|(&step, units)| Transition { units, ..step });
            shape.push_state(automaton.accepts(state), numbered)?;

            for step in steps {
                let this_way = A::times(&automaton.lift::<A>(step.units), &to_go[step.target].cost);
                costs.push(A::remainder(&this_way, &to_go[state].cost, budget)?);
            }
        }

        Ok(Self {
            shape,
            costs,
            entry_fee: automaton.strongest_weight::<A>(budget)?,
        })
    }

    /// Lists the cost after each of some transitions under a key, and gives the effort of that.
    #[inline]
    fn extend<Key>(
        &self,
        reached: &mut Vec<(Key, A::Value)>,
        cost: &A::Value,
        steps: &[Transition],
        key: impl Fn(&Transition) -> Key,
    ) -> usize {
        let mut effort = 0;
        for step in steps {
            effort += A::effort(cost).max(A::effort(self.cost(step)));
            reached.push((key(step), A::times(cost, self.cost(step))));
        }
        effort
    }
}

impl<A: Subtractive> WordReader<A> for Pushed<A> {
    fn value(&self, vector: &[Entry<A>]) -> A::Value {
        self.shape.value::<A>(vector)
    }

    fn step(&self, vector: &[Entry<A>], letter: Letter, budget: &Budget) -> Result<Vector<A>> {
        let mut next = Vec::new();
        let mut effort = 4 + vector.len();
        for (state, cost) in vector {
            let steps = self.shape.on(*state, letter);
            effort += self.extend(&mut next, cost, steps, |step| step.target);
        }
        budget.spend(effort)?;
        keep_cheapest(&mut next);
        Ok(next)
    }

    fn successors(&self, vector: &[Entry<A>], budget: &Budget) -> Result<Vec<(Letter, Vector<A>)>> {
        // A letter and a state in one number sort much faster than a pair.
        let packed =
            |step: &Transition| u64::from(step.letter.0) << 32 | step.target.index() as u64;
        let mut moves = Vec::new();
        for (state, cost) in vector {
            let effort = self.extend(&mut moves, cost, self.shape.from(*state), packed);
            budget.spend(4 + 2 * effort)?;
        }
        keep_cheapest(&mut moves);

        let mut successors: Vec<(Letter, Vector<A>)> = Vec::new();
        for (key, cost) in moves {
            let letter = Letter((key >> 32) as u32);
            let entry = (State::new(key as u32), cost);
            match successors.last_mut() {
                Some((last, vector)) if *last == letter => vector.push(entry),
                _ => successors.push((letter, vec![entry])),
            }
        }
        Ok(successors)
    }
}

/// Sorts the entries by key, and keeps of each key the least cost.
fn keep_cheapest<Key: Ord + Copy, Cost: Ord>(entries: &mut Vec<(Key, Cost)>) {
    entries.sort_unstable_by_key(|(key, _)| *key);
    entries.dedup_by(|(key, cost), (kept_key, kept_cost)| {
        if key == kept_key && cost < kept_cost {
            std::mem::swap(cost, kept_cost);
        }
        key == kept_key
    });
}
