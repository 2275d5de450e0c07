//! `(min, +, inf, 0)`: the cheapest path.
//!
//! Values are units. Sums stop at [`OVERFLOWED`], which keeps the laws and is an error to show.

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, EdgeWeight, PackedCost, Scale, Weight};
use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::error::{ErrorKind, Result};
use crate::support::number::Number;

#[derive(Debug, Clone, Copy)]
pub struct Tropical;

impl Algebra for Tropical {
    type Value = u64;

    const NAME: &'static str = "tropical";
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
        if *a == INFINITE || *b == INFINITE {
            INFINITE
        } else {
            Self::extend(*a, *b)
        }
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
        if *value == OVERFLOWED {
            return Err(ErrorKind::Weight.error(
                "a path's weight overflows: the limit is 19 digits, decimal places included",
            ));
        }
        Ok(Number::from_units(*value, scale.places).into())
    }
}

impl PackedCost for Tropical {
    #[inline]
    fn extend(cost: u64, step: u64) -> u64 {
        cost.saturating_add(step).min(OVERFLOWED)
    }

    #[inline]
    fn extend_at_least(cost: u64, edge: EdgeWeight) -> u64 {
        cost.wrapping_add(edge.units)
    }
}
