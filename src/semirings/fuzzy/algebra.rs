//! `(min, max, inf, 0)`: the lowest clearance that some path needs. Values are units.

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, EdgeWeight, PackedCost, Scale, Weight};
use crate::support::decimal::INFINITE;
use crate::support::error::Result;
use crate::support::number::Number;

#[derive(Debug, Clone, Copy)]
pub struct Fuzzy;

impl Algebra for Fuzzy {
    type Value = u64;

    const NAME: &'static str = "fuzzy";
    const SELECTIVE: bool = true;

    fn zero() -> u64 {
        INFINITE
    }

    fn one() -> u64 {
        0
    }

    #[inline]
    fn plus(a: &u64, b: &u64) -> u64 {
        *a.min(b)
    }

    #[inline]
    fn times(a: &u64, b: &u64) -> u64 {
        *a.max(b)
    }

    fn star(_cycle: &u64) -> u64 {
        0
    }

    #[inline]
    fn strength(a: &u64, b: &u64) -> Ordering {
        b.cmp(a)
    }

    #[inline]
    fn edge(weight: EdgeWeight) -> u64 {
        weight.units
    }

    #[inline]
    fn weight(value: &u64, scale: Scale) -> Result<Weight> {
        Ok(Number::from_units(*value, scale.places).into())
    }
}

impl PackedCost for Fuzzy {
    #[inline]
    fn extend(cost: u64, step: u64) -> u64 {
        cost.max(step)
    }
}
