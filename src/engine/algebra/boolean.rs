//! `(or, and, false, true)`: is there a path?

use super::{Algebra, Natural, Semiring};

#[derive(Debug, Clone, Copy)]
pub struct Boolean;

impl Algebra for Boolean {
    type Value = bool;

    const SEMIRING: Semiring = Semiring::Boolean;

    fn zero() -> bool {
        false
    }

    fn one() -> bool {
        true
    }

    fn plus(a: &bool, b: &bool) -> bool {
        a | b
    }

    fn times(a: &bool, b: &bool) -> bool {
        a & b
    }

    fn edge(_units: u64) -> bool {
        true
    }

    fn to_natural(value: &bool) -> Natural {
        Natural::Small(u64::from(*value))
    }
}
