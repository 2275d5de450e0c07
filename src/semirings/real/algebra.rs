//! `(+, ×, 0, 1)` on exact fractions: the share owned through all holdings.

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;
use crate::support::number::Number;

#[derive(Debug, Clone, Copy)]
pub struct Real;

impl Algebra for Real {
    type Value = Number;

    const NAME: &'static str = "real";
    const DOMAIN: Domain = Domain::Finite;

    fn zero() -> Number {
        Number::ZERO
    }

    fn one() -> Number {
        Number::ONE
    }

    #[inline]
    fn plus(a: &Number, b: &Number) -> Number {
        a + b
    }

    #[inline]
    fn times(a: &Number, b: &Number) -> Number {
        a * b
    }

    fn star(cycle: &Number) -> Number {
        // The geometric series, which diverges from 1 on.
        let rest = Number::ONE.checked_sub(cycle);
        rest.and_then(|rest| Number::ONE.checked_div(&rest))
            .unwrap_or(Number::INFINITY)
    }

    #[inline]
    fn strength(a: &Number, b: &Number) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn edge(weight: EdgeWeight) -> Number {
        weight.number()
    }

    #[inline]
    fn weight(value: &Number, _scale: Scale) -> Result<Weight> {
        Ok(value.clone().into())
    }

    fn effort(value: &Number) -> usize {
        value.effort()
    }
}
