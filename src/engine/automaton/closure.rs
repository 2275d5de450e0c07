//! The plus over all runs, in any semiring: sums flow through the strongly connected components in
//! order, and within each component they solve a linear system.

use std::mem::replace;

use hashbrown::HashMap;

use super::{Automaton, State};
use crate::engine::algebra::Algebra;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::number::Natural;

/// The equations x = b + x·M of one strongly connected component.
#[derive(Debug, Clone)]
pub struct LinearSystem<Value> {
    /// b: for each unknown, what comes in from outside. Not all are zero.
    pub inflow: Vec<Value>,
    /// The entries of M that are not zero. Those at one place add up.
    pub coefficients: Vec<Coefficient<Value>>,
}

/// The unknown `to` gains the unknown `from` times `value`.
#[derive(Debug, Clone)]
pub struct Coefficient<Value> {
    pub from: usize,
    pub to: usize,
    pub value: Value,
}

/// Gives the least solution of a system. [`eliminate`](super::eliminate) does so in any semiring.
pub type Solve<Value> = fn(LinearSystem<Value>, &Budget) -> Result<Vec<Value>>;

impl Automaton {
    /// Hands `visit` each state with the plus of all runs from the start to it.
    ///
    /// The automaton need not be trim, but the start must reach every state.
    pub fn sums_so_far<A: Algebra>(
        &self,
        solve: Solve<A::Value>,
        budget: &Budget,
        mut visit: impl FnMut(State, A::Value) -> Result<()>,
    ) -> Result<()> {
        let components = self.components(budget)?;
        let mut sums = vec![A::zero(); self.len()];
        if let Some(start) = self.start_state() {
            sums[start] = A::one();
        }

        for members in components.members().rev() {
            if components.on_cycle(members[0]) {
                let system = self.system_of::<A>(members, &sums, budget)?;
                for (&member, sum) in members.iter().zip(solve(system, budget)?) {
                    sums[member as usize] = sum;
                }
            }
            for state in members.iter().copied().map(State::new) {
                // Taking the sum frees it: the sums along a chain grow long.
                let sum = replace(&mut sums[state], A::zero());
                for step in self.from(state) {
                    if !components.together(state, step.target) {
                        let gain = A::times(&sum, &self.lift::<A>(step.units));
                        sums[step.target] = A::plus(&sums[step.target], &gain);
                        budget.spend(A::effort(&sums[step.target]))?;
                    }
                }
                visit(state, sum)?;
            }
        }
        Ok(())
    }

    /// For each state, the plus of all runs from it to acceptance.
    pub fn sums_to_go<A: Algebra>(
        &self,
        solve: Solve<A::Value>,
        budget: &Budget,
    ) -> Result<Vec<A::Value>> {
        let components = self.components(budget)?;
        let mut sums = vec![A::zero(); self.len()];

        for members in components.members() {
            for state in members.iter().copied().map(State::new) {
                if self.accepts(state) {
                    sums[state] = A::one();
                }
                for step in self.from(state) {
                    if !components.together(state, step.target) {
                        let gain = A::times(&self.lift::<A>(step.units), &sums[step.target]);
                        sums[state] = A::plus(&sums[state], &gain);
                        budget.spend(A::effort(&sums[state]))?;
                    }
                }
            }
            if components.on_cycle(members[0]) {
                let system = self.system_of::<A>(members, &sums, budget)?.transposed();
                for (&member, sum) in members.iter().zip(solve(system, budget)?) {
                    sums[member as usize] = sum;
                }
            }
        }
        Ok(sums)
    }

    /// The plus of all accepting runs: the weight of the pair, when this is its product.
    pub fn sum_of_runs<A: Algebra>(
        &self,
        solve: Solve<A::Value>,
        budget: &Budget,
    ) -> Result<A::Value> {
        let mut total = A::zero();
        self.sums_so_far::<A>(solve, budget, |state, sum| {
            if self.accepts(state) {
                total = A::plus(&total, &sum);
            }
            Ok(())
        })?;
        Ok(total)
    }

    /// The number of accepting runs, weights aside.
    pub fn count_runs(&self, budget: &Budget) -> Result<Natural> {
        let components = self.components(budget)?;
        if components.has_cycle() {
            return Ok(Natural::Infinite);
        }

        let mut total = Natural::ZERO;
        let mut arriving = vec![Natural::ZERO; self.len()];
        if let Some(start) = self.start_state() {
            arriving[start] = Natural::ONE;
        }
        for state in components.order.iter().rev().copied().map(State::new) {
            let count = replace(&mut arriving[state], Natural::ZERO);
            budget.spend(count.effort() * (self.from(state).len() + 1))?;
            for step in self.from(state) {
                arriving[step.target] = arriving[step.target].plus(&count);
            }
            if self.accepts(state) {
                total = total.plus(&count);
            }
        }
        Ok(total)
    }

    /// The system of one component, with an unknown for each of its `members` in their order.
    fn system_of<A: Algebra>(
        &self,
        members: &[u32],
        inflow: &[A::Value],
        budget: &Budget,
    ) -> Result<LinearSystem<A::Value>> {
        let states = || members.iter().copied().map(State::new);
        let unknowns: HashMap<State, usize> = states().zip(0..).collect();

        let mut coefficients = Vec::new();
        for (from, state) in states().enumerate() {
            budget.spend(4 * self.from(state).len() + 1)?;
            for step in self.from(state) {
                if let Some(&to) = unknowns.get(&step.target) {
                    let value = self.lift::<A>(step.units);
                    coefficients.push(Coefficient { from, to, value });
                }
            }
        }
        Ok(LinearSystem {
            inflow: states().map(|state| inflow[state].clone()).collect(),
            coefficients,
        })
    }
}

impl<Value> LinearSystem<Value> {
    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.inflow.len()
    }

    fn transposed(mut self) -> Self {
        for coefficient in &mut self.coefficients {
            std::mem::swap(&mut coefficient.from, &mut coefficient.to);
        }
        self
    }
}
