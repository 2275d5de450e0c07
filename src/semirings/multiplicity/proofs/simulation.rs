//! Weighted simulation: pairs of states of which the first gives every word at least the value that
//! the second does.

use std::collections::BTreeSet;
use std::mem::replace;

use num_bigint::BigInt;
use num_traits::Signed;

use super::flow::can_pay;
use super::linear::{Difference, Linear};
use crate::engine::automaton::State;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// Pairs of distinct states. The default is the empty relation, which is always sound.
#[derive(Debug, Default)]
pub struct Simulation(BTreeSet<SimulatedPair>);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SimulatedPair {
    strong: State,
    weak: State,
}

/// For each state, whether no word from it can have a negative value.
pub fn never_negative(linear: &Linear) -> Vec<bool> {
    let reversed = linear.reversed();
    let mut is_harmless = vec![true; linear.len()];
    let is_negative = |&state: &State| linear.last[state].is_negative();
    let mut stack: Vec<State> = linear.states().filter(is_negative).collect();

    while let Some(state) = stack.pop() {
        if replace(&mut is_harmless[state], false) {
            stack.extend(reversed.moves[state].iter().map(|step| step.target));
        }
    }
    is_harmless
}

impl Simulation {
    /// Starts from all pairs that the empty word allows, and drops those whose successors are not
    /// covered until none is left to drop.
    pub fn greatest(linear: &Linear, budget: &Budget) -> Result<Self> {
        let mut relation = Self::candidates(linear);
        loop {
            let size_before = relation.0.len();
            for pair in relation.0.clone() {
                if !relation.covers_successors(pair, linear, budget)? {
                    relation.0.remove(&pair);
                }
            }
            if relation.0.len() == size_before {
                return Ok(relation);
            }
        }
    }

    /// Each pair as a vector that is negative on no word.
    pub fn swaps(&self) -> impl Iterator<Item = Difference> {
        self.0.iter().map(|pair| pair.swap())
    }

    /// Whether the positive entries can pay for all the negative ones along the relation.
    pub fn covers(&self, vector: &Difference, budget: &Budget) -> Result<bool> {
        let has_debts = vector.iter().any(|(_, amount)| amount.is_negative());
        if !has_debts || self.0.is_empty() {
            return Ok(!has_debts);
        }
        let may_pay = |strong, weak| self.0.contains(&SimulatedPair { strong, weak });
        can_pay(vector, &may_pay, budget)
    }

    fn candidates(linear: &Linear) -> Self {
        let is_harmless = never_negative(linear);
        let states = || linear.states().filter(|&state| is_harmless[state]);

        let mut pairs = BTreeSet::new();
        for strong in states() {
            for weak in states() {
                if strong != weak && linear.last[strong] >= linear.last[weak] {
                    pairs.insert(SimulatedPair { strong, weak });
                }
            }
        }
        Self(pairs)
    }

    fn covers_successors(
        &self,
        pair: SimulatedPair,
        linear: &Linear,
        budget: &Budget,
    ) -> Result<bool> {
        for (_, next) in linear.successors(&pair.swap(), budget)? {
            if !self.covers(&next, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl SimulatedPair {
    /// The strong state less the weak one.
    fn swap(self) -> Difference {
        let mut vector = vec![
            (self.strong, BigInt::from(1)),
            (self.weak, BigInt::from(-1)),
        ];
        vector.sort();
        vector
    }
}
