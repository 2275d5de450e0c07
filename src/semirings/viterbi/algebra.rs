//! `(max, ×, 0, 1)`: the most reliable path. A product keeps all its digits.

use std::cmp::{Ordering, Reverse};

use crate::engine::algebra::{Algebra, Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;
use crate::support::number::Number;

/// A probability that sorts like its cost, the negative logarithm: the likeliest is the least.
pub type Reliability = Reverse<Number>;

#[derive(Debug, Clone, Copy)]
pub struct Viterbi;

impl Algebra for Viterbi {
    type Value = Reliability;

    const NAME: &'static str = "viterbi";
    const DOMAIN: Domain = Domain::UnitInterval;
    const SELECTIVE: bool = true;

    fn zero() -> Reliability {
        Reverse(Number::ZERO)
    }

    fn one() -> Reliability {
        Reverse(Number::ONE)
    }

    #[inline]
    fn plus(a: &Reliability, b: &Reliability) -> Reliability {
        a.min(b).clone()
    }

    #[inline]
    fn times(a: &Reliability, b: &Reliability) -> Reliability {
        Reverse(&a.0 * &b.0)
    }

    fn star(_cycle: &Reliability) -> Reliability {
        Self::one()
    }

    #[inline]
    fn strength(a: &Reliability, b: &Reliability) -> Ordering {
        b.cmp(a)
    }

    #[inline]
    fn edge(weight: EdgeWeight) -> Reliability {
        Reverse(weight.number())
    }

    #[inline]
    fn weight(value: &Reliability, _scale: Scale) -> Result<Weight> {
        Ok(value.0.clone().into())
    }

    fn effort(value: &Reliability) -> usize {
        value.0.effort()
    }
}
