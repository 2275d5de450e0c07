//! Whether the positive entries of a vector can pay for its negative ones: a maximum flow, by
//! shortest augmenting paths.

use std::collections::VecDeque;
use std::iter::successors;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::linear::Difference;
use crate::engine::automaton::State;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// `may_pay` says whether an amount at one state is good for a debt at another.
pub fn can_pay(
    vector: &Difference,
    may_pay: &dyn Fn(State, State) -> bool,
    budget: &Budget,
) -> Result<bool> {
    let mut network = Network::new(vector, may_pay);
    let search_effort = 4 * network.givers.len() * network.takers.len() + 4;

    for needy in network.takers.clone() {
        while !network.left[needy].is_zero() {
            budget.spend(search_effort)?;
            let Some(path) = network.path_to(needy) else {
                return Ok(false);
            };
            network.pay_along(&path);
        }
    }
    Ok(true)
}

/// Entries are known by their places in the vector.
struct Network<'a> {
    states: Vec<State>,
    may_pay: &'a dyn Fn(State, State) -> bool,
    givers: Vec<usize>,
    takers: Vec<usize>,
    /// What each giver still has, and each taker still needs.
    left: Vec<BigInt>,
    /// What each giver pays each taker.
    paid: Vec<Vec<BigInt>>,
}

impl<'a> Network<'a> {
    fn new(vector: &Difference, may_pay: &'a dyn Fn(State, State) -> bool) -> Self {
        let (states, amounts): (Vec<State>, Vec<&BigInt>) = vector
            .iter()
            .map(|(state, amount)| (*state, amount))
            .unzip();
        let (givers, takers) = (0..vector.len()).partition(|&entry| amounts[entry].is_positive());
        Self {
            states,
            may_pay,
            givers,
            takers,
            left: amounts.into_iter().map(BigInt::abs).collect(),
            paid: vec![vec![BigInt::ZERO; vector.len()]; vector.len()],
        }
    }

    /// Giver, taker, giver and so on, from a giver with something left to the needy taker. Each
    /// giver may pay the taker after it, and does pay the one before.
    fn path_to(&self, needy: usize) -> Option<Vec<usize>> {
        let mut next_on_path: Vec<Option<usize>> = vec![None; self.states.len()];
        let mut queue = VecDeque::from([needy]);

        while let Some(taker) = queue.pop_front() {
            for &giver in &self.givers {
                let is_new = next_on_path[giver].is_none();
                if !is_new || !(self.may_pay)(self.states[giver], self.states[taker]) {
                    continue;
                }
                next_on_path[giver] = Some(taker);
                if !self.left[giver].is_zero() {
                    return Some(successors(Some(giver), |&entry| next_on_path[entry]).collect());
                }

                // The giver could switch, if someone else took over a taker that it pays.
                for &other in &self.takers {
                    let is_new = other != needy && next_on_path[other].is_none();
                    if is_new && !self.paid[giver][other].is_zero() {
                        next_on_path[other] = Some(giver);
                        queue.push_back(other);
                    }
                }
            }
        }
        None
    }

    /// Moves as much as the path allows.
    fn pay_along(&mut self, path: &[usize]) {
        let spare = path[0];
        let needy = path[path.len() - 1];
        let (new_payments, _) = path.as_chunks();
        let (old_payments, _) = path[1..].as_chunks();

        let mut amount = Ord::min(&self.left[spare], &self.left[needy]);
        for &[taker, giver] in old_payments {
            amount = amount.min(&self.paid[giver][taker]);
        }
        let amount = amount.clone();

        for &[giver, taker] in new_payments {
            self.paid[giver][taker] += &amount;
        }
        for &[taker, giver] in old_payments {
            self.paid[giver][taker] -= &amount;
        }
        self.left[spare] -= &amount;
        self.left[needy] -= &amount;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// State 0 may pay both debts, at states 2 and 3, but state 1 only the first.
    fn can_pay_debts(amounts: [i32; 4]) -> bool {
        let vector = State::all(4).zip(amounts.map(BigInt::from)).collect();
        let may_pay = |giver: State, taker: State| giver.get() == 0 || taker.get() == 2;
        can_pay(&vector, &may_pay, &Budget::default()).unwrap()
    }

    #[test]
    fn a_payment_is_taken_back_when_another_needs_it_more() {
        assert!(can_pay_debts([3, 2, -2, -3]));
        assert!(!can_pay_debts([3, 9, -2, -4]));
        assert!(!can_pay_debts([3, 1, -2, -3]));
    }
}
