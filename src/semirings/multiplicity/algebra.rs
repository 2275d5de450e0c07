//! `(+, ×, 0, 1)` on whole numbers: the number of paths, with `inf` for a pair behind a cycle.

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;
use crate::support::number::{Natural, Number};

#[derive(Debug, Clone, Copy)]
pub struct Multiplicity;

impl Algebra for Multiplicity {
    type Value = Natural;

    const NAME: &'static str = "multiplicity";
    const DOMAIN: Domain = Domain::Whole;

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

    fn star(cycle: &Natural) -> Natural {
        if *cycle == Natural::ZERO {
            Natural::ONE
        } else {
            Natural::Infinite
        }
    }

    #[inline]
    fn strength(a: &Natural, b: &Natural) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn edge(weight: EdgeWeight) -> Natural {
        // Whole weights have no decimal places, so their unit is 1.
        Natural::Small(weight.units)
    }

    #[inline]
    fn weight(value: &Natural, _scale: Scale) -> Result<Weight> {
        Ok(Number::from(value).into())
    }

    fn effort(value: &Natural) -> usize {
        value.effort()
    }
}
