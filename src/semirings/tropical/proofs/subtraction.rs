//! Taking one cost from another, which the proofs need and a semiring does not offer.

use std::iter::successors;

use crate::engine::automaton::Automaton;
use crate::semirings::tropical::{Additive, Tropical};
use crate::support::budget::Budget;
use crate::support::error::Result;

/// An additive semiring in which times can be undone, exactly.
///
/// The names are those of costs: under a logarithm, a sum is a product and a difference a quotient.
/// No argument is the semiring's zero. An operation that is slow spends from the budget first.
pub trait Subtractive: Additive {
    /// A difference of costs, which may be negative. The lesser sorts first.
    type Balance: Ord + Clone;

    /// The difference of two equal costs.
    const EVEN: Self::Balance;

    /// What is left of `cost` once `paid` is taken off; nothing, if that covers it.
    fn remainder(cost: &Self::Value, paid: &Self::Value, budget: &Budget) -> Result<Self::Value>;

    /// `cost` less `other`.
    fn balance(cost: &Self::Value, other: &Self::Value, budget: &Budget) -> Result<Self::Balance>;

    /// The sum of two balances.
    fn add(a: &Self::Balance, b: &Self::Balance, budget: &Budget) -> Result<Self::Balance>;

    /// About how far a balance is from even, in any one unit. It only guides a search.
    fn magnitude(balance: &Self::Balance) -> f64;

    /// The caps to try in turn: from about `least_step`, each about twice the one before.
    fn caps(least_step: Option<&Self::Value>) -> impl Iterator<Item = Self::Value>;

    /// Whether a sum of a few of the automaton's costs, distances and caps is sure to be exact.
    fn has_headroom(automaton: &Automaton, budget: &Budget) -> Result<bool>;
}

/// While costs, distances and caps stay below this, no sum in these searches can overflow.
const HEADROOM: u64 = 1 << 60;

impl Subtractive for Tropical {
    type Balance = i128;

    const EVEN: i128 = 0;

    #[inline]
    fn remainder(cost: &u64, paid: &u64, _budget: &Budget) -> Result<u64> {
        Ok(cost.saturating_sub(*paid))
    }

    #[inline]
    fn balance(cost: &u64, other: &u64, _budget: &Budget) -> Result<i128> {
        Ok(i128::from(*cost) - i128::from(*other))
    }

    #[inline]
    fn add(a: &i128, b: &i128, _budget: &Budget) -> Result<i128> {
        Ok(a + b)
    }

    fn magnitude(balance: &i128) -> f64 {
        balance.unsigned_abs() as f64
    }

    fn caps(least_step: Option<&u64>) -> impl Iterator<Item = u64> {
        let first = least_step.copied().unwrap_or(1);
        successors(Some(first), |cap| cap.checked_mul(2)).take_while(|&cap| cap < HEADROOM)
    }

    fn has_headroom(automaton: &Automaton, budget: &Budget) -> Result<bool> {
        let to_go = automaton.costs_to_go::<Self>(budget)?;
        let distances = to_go.iter().map(|distance| distance.cost);
        let steps = automaton.transitions().iter();
        let costs = steps.map(|step| automaton.lift::<Self>(step.units));
        Ok(distances.chain(costs).all(|cost| cost < HEADROOM))
    }
}
