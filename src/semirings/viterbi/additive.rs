//! A probability as a cost: its negative logarithm. That gives `viterbi` the methods of `tropical`.

use std::cmp::Reverse;
use std::f64::consts::LN_10;
use std::ops::Bound;

use super::algebra::{Reliability, Viterbi};
use crate::engine::algebra::{Algebra, Scale};
use crate::engine::reason::Position;
use crate::semirings::tropical::Additive;
use crate::support::error::Result;
use crate::support::number::Number;

/// The digits of a value that only steers a search. Few, so that comparing with it is cheap.
const STEERING_DIGITS: f64 = 10.0;

impl Additive for Viterbi {
    const GRAIN: f64 = 1e-6;

    fn approximate(Reverse(probability): &Reliability) -> f64 {
        -probability.ln()
    }

    fn with_cost_near(cost: f64) -> Reliability {
        let powers_of_ten = cost.clamp(0.0, 1e12) / LN_10;
        let places = powers_of_ten.floor() + STEERING_DIGITS;
        let digits = 10f64.powf(places - powers_of_ten);
        Reverse(Number::from_digits(digits as u128, places as u64))
    }

    fn locate(k: &Number, _scale: Scale) -> Result<Position<Reliability>> {
        Ok(Position::At(Reverse(k.clone())))
    }

    fn dearest() -> Bound<Reliability> {
        Bound::Excluded(Self::zero())
    }
}
