//! Weighted simulation: pairs of states of which the first gives every word at least the second's value.

use std::collections::{BTreeSet, VecDeque};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::linear::{Difference, Linear};
use crate::engine::automaton::State;
use crate::support::budget::Budget;
use crate::support::error::Result;

/// The pairs (strong, weak) of distinct states. The default is the empty relation, which is always sound.
#[derive(Debug, Default)]
pub struct Simulation(BTreeSet<(State, State)>);

impl Simulation {
    /// For each state, whether no word from it can have a negative value.
    pub fn never_negative(linear: &Linear) -> Vec<bool> {
        let reversed = linear.reversed();
        let mut harmless = vec![true; linear.len()];
        let mut stack: Vec<State> = State::all(linear.len())
            .zip(&linear.last)
            .filter(|(_, value)| value.is_negative())
            .map(|(state, _)| state)
            .collect();
        while let Some(state) = stack.pop() {
            if std::mem::replace(&mut harmless[state], false) {
                stack.extend(reversed.moves[state].iter().map(|step| step.target));
            }
        }
        harmless
    }

    /// Starts from all pairs of never negative states, and drops those whose successors are not covered.
    pub fn greatest(linear: &Linear, budget: &Budget) -> Result<Self> {
        let harmless = Self::never_negative(linear);
        let states = || State::all(linear.len()).filter(|&state| harmless[state]);
        let candidates = states().flat_map(|strong| states().map(move |weak| (strong, weak)));
        let mut relation = Self(
            candidates
                .filter(|&(strong, weak)| {
                    strong != weak && linear.last[strong] >= linear.last[weak]
                })
                .collect(),
        );
        loop {
            let before = relation.0.len();
            for (strong, weak) in relation.0.clone() {
                for (_, next) in linear.successors(
                    &[(strong, BigInt::from(1)), (weak, BigInt::from(-1))],
                    budget,
                )? {
                    if !relation.covers(&next, budget)? {
                        relation.0.remove(&(strong, weak));
                        break;
                    }
                }
            }
            if relation.0.len() == before {
                return Ok(relation);
            }
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (State, State)> + '_ {
        self.0.iter().copied()
    }

    /// Whether the positive entries can pay for all the negative ones along the relation: a maximum flow.
    pub fn covers(&self, vector: &Difference, budget: &Budget) -> Result<bool> {
        let related =
            |giver: usize, taker: usize| self.0.contains(&(vector[giver].0, vector[taker].0));
        let (givers, takers): (Vec<usize>, Vec<usize>) =
            (0..vector.len()).partition(|&entry| vector[entry].1.is_positive());
        if takers.is_empty() || self.0.is_empty() {
            return Ok(takers.is_empty());
        }
        let mut left: Vec<BigInt> = vector.iter().map(|entry| entry.1.abs()).collect();
        let mut flow = vec![vec![BigInt::ZERO; vector.len()]; vector.len()];
        for &needy in &takers {
            while !left[needy].is_zero() {
                budget.spend(4 * givers.len() * takers.len() + 4)?;
                // Breadth-first from the needy entry: to a giver that may pay it, then to a taker that giver pays now.
                let (mut came_from, mut queue, mut spare) =
                    (vec![None; vector.len()], VecDeque::from([needy]), None);
                came_from[needy] = Some(needy);
                while let Some(taker) = queue.pop_front().filter(|_| spare.is_none()) {
                    for &giver in &givers {
                        if came_from[giver].is_none() && related(giver, taker) {
                            came_from[giver] = Some(taker);
                            spare = spare.or((!left[giver].is_zero()).then_some(giver));
                            for &other in takers
                                .iter()
                                .filter(|&&other| !flow[giver][other].is_zero())
                            {
                                if came_from[other].is_none() {
                                    came_from[other] = Some(giver);
                                    queue.push_back(other);
                                }
                            }
                        }
                    }
                }
                let Some(spare) = spare else { return Ok(false) };
                // The path alternates giver, taker, giver and so on, and ends at the needy entry.
                let path: Vec<usize> = std::iter::successors(Some(spare), |&entry| {
                    came_from[entry].filter(|_| entry != needy)
                })
                .collect();
                let undone = || path[1..].chunks_exact(2).map(|pair| (pair[1], pair[0]));
                let amount = undone()
                    .map(|(giver, taker)| &flow[giver][taker])
                    .fold((&left[spare]).min(&left[needy]), Ord::min)
                    .clone();
                path.chunks_exact(2)
                    .for_each(|pair| flow[pair[0]][pair[1]] += &amount);
                undone().for_each(|(giver, taker)| flow[giver][taker] -= &amount);
                left[spare] -= &amount;
                left[needy] -= &amount;
            }
        }
        Ok(true)
    }
}
