//! `(min, +, inf, 0)`: the cheapest path. Sums stop at [`OVERFLOWED`], which keeps the laws.

use super::{Algebra, Cost, Natural, Semiring};
use crate::support::decimal::{INFINITE, OVERFLOWED};

#[derive(Debug, Clone, Copy)]
pub struct Tropical;

impl Cost for Tropical {
    #[inline]
    fn extend(cost: u64, units: u64) -> u64 {
        cost.saturating_add(units).min(OVERFLOWED)
    }
}

impl Algebra for Tropical {
    type Value = u64;

    const SEMIRING: Semiring = Semiring::Tropical;

    fn zero() -> u64 {
        INFINITE
    }

    fn one() -> u64 {
        0
    }

    fn plus(a: &u64, b: &u64) -> u64 {
        *a.min(b)
    }

    fn times(a: &u64, b: &u64) -> u64 {
        if *a == INFINITE || *b == INFINITE {
            INFINITE
        } else {
            Self::extend(*a, *b)
        }
    }

    fn edge(units: u64) -> u64 {
        units
    }

    fn to_natural(value: &u64) -> Natural {
        Natural::from_units(*value)
    }
}
