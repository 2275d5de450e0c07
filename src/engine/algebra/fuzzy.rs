//! `(min, max, inf, 0)`: the lowest clearance, or the shortest longest leg.

use super::{Algebra, Cost, Natural, Semiring};
use crate::support::decimal::INFINITE;

#[derive(Debug, Clone, Copy)]
pub struct Fuzzy;

impl Cost for Fuzzy {}

impl Algebra for Fuzzy {
    type Value = u64;

    const SEMIRING: Semiring = Semiring::Fuzzy;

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
        *a.max(b)
    }

    fn edge(units: u64) -> u64 {
        units
    }

    fn to_natural(value: &u64) -> Natural {
        Natural::from_units(*value)
    }
}
