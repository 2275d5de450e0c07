//! `(+, ×, 0, 1)`: the number of paths, with `inf` for a pair that lies behind a cycle.

use super::{Algebra, Natural, Semiring};

#[derive(Debug, Clone, Copy)]
pub struct Multiplicity;

impl Algebra for Multiplicity {
    type Value = Natural;

    const SEMIRING: Semiring = Semiring::Multiplicity;

    fn zero() -> Natural {
        Natural::ZERO
    }

    fn one() -> Natural {
        Natural::ONE
    }

    #[inline]
    fn plus(a: &Natural, b: &Natural) -> Natural {
        a.plus(b)
    }

    #[inline]
    fn times(a: &Natural, b: &Natural) -> Natural {
        a.times(b)
    }

    fn edge(units: u64) -> Natural {
        Natural::Small(units)
    }

    fn to_natural(value: &Natural) -> Natural {
        value.clone()
    }
}
