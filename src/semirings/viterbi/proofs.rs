//! Comparisons in `viterbi`: those of `tropical`, on exact quotients in place of differences.

use std::cmp::Reverse;
use std::iter::successors;

use super::Viterbi;
use super::algebra::Reliability;
use crate::engine::automaton::Automaton;
use crate::engine::compare::Prover;
use crate::semirings::tropical::{self, Subtractive};
use crate::support::budget::Budget;
use crate::support::decimal::MAX_PLACES;
use crate::support::error::Result;
use crate::support::number::Number;

/// Every method of `tropical`.
pub const PROOFS: Prover<Viterbi> = tropical::proofs();

/// The last cap is a half squared so often, which has 65,536 decimal places.
const MAX_SQUARINGS: usize = 16;

impl Subtractive for Viterbi {
    /// A quotient of two probabilities. One that is more than 1 is a negative cost.
    type Balance = Reverse<Number>;

    const EVEN: Self::Balance = Reverse(Number::ONE);

    fn remainder(cost: &Reliability, paid: &Reliability, budget: &Budget) -> Result<Reliability> {
        if cost <= paid {
            return Ok(Self::EVEN);
        }
        Self::balance(cost, paid, budget)
    }

    fn balance(
        Reverse(dividend): &Reliability,
        Reverse(divisor): &Reliability,
        budget: &Budget,
    ) -> Result<Self::Balance> {
        if dividend == divisor {
            return Ok(Self::EVEN);
        }
        if *divisor == Number::ONE {
            return Ok(Reverse(dividend.clone()));
        }
        budget.spend(dividend.effort_as_fraction() + divisor.effort_as_fraction())?;
        let quotient = dividend.checked_div(divisor);
        Ok(Reverse(quotient.unwrap_or(Number::INFINITY)))
    }

    fn add(
        Reverse(a): &Self::Balance,
        Reverse(b): &Self::Balance,
        budget: &Budget,
    ) -> Result<Self::Balance> {
        budget.spend(a.effort() + b.effort())?;
        Ok(Reverse(a * b))
    }

    fn magnitude(Reverse(quotient): &Self::Balance) -> f64 {
        // Near 1 the logarithm of the quotient is all rounding error, but its excess is exact.
        let excess = match quotient.checked_sub(&Number::ONE) {
            Some(excess) => excess.to_f64(),
            None => -Number::ONE
                .checked_sub(quotient)
                .map_or(0.0, |lack| lack.to_f64()),
        };
        if excess.abs() < 0.5 {
            excess.ln_1p().abs()
        } else {
            quotient.ln().abs()
        }
    }

    /// Any cap is sound, so these are short ones. Powers of a least step near 1 would have
    /// thousands of digits by the time that they were large enough.
    fn caps(least_step: Option<&Reliability>) -> impl Iterator<Item = Reliability> {
        let half = Number::from_digits(5, 1);
        let squares = successors(Some(half), |cap| Some(cap * cap));
        caps_above_a_half()
            .chain(squares.take(MAX_SQUARINGS + 1))
            .map(Reverse)
            .skip_while(move |cap| least_step.is_some_and(|least| cap < least))
    }

    /// A product keeps all its digits.
    fn has_headroom(_automaton: &Automaton, _budget: &Budget) -> Result<bool> {
        Ok(true)
    }
}

/// 0.999999999, and so on by 0.99, 0.98 and 0.95 to 0.9 and 0.8.
fn caps_above_a_half() -> impl Iterator<Item = Number> {
    let all_places = (1..=u32::from(MAX_PLACES)).rev();
    let caps = all_places.flat_map(|places| {
        let cap = |shortfall| Number::from_digits(10u128.pow(places) - shortfall, places.into());
        [1, 2, 5].map(cap)
    });
    caps.take_while(|cap| *cap > Number::from_digits(5, 1))
}
