//! `(or, and, false, true)`: is there a path?

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;

#[derive(Debug, Clone, Copy)]
pub struct Boolean;

impl Algebra for Boolean {
    type Value = bool;

    const NAME: &'static str = "boolean";
    const DOMAIN: Domain = Domain::Unweighted;
    const SELECTIVE: bool = true;

    fn zero() -> bool {
        false
    }

    fn one() -> bool {
        true
    }

    #[inline]
    fn plus(a: &bool, b: &bool) -> bool {
        a | b
    }

    #[inline]
    fn times(a: &bool, b: &bool) -> bool {
        a & b
    }

    fn star(_cycle: &bool) -> bool {
        true
    }

    #[inline]
    fn strength(a: &bool, b: &bool) -> Ordering {
        a.cmp(b)
    }

    #[inline]
    fn edge(_weight: EdgeWeight) -> bool {
        true
    }

    #[inline]
    fn weight(value: &bool, _scale: Scale) -> Result<Weight> {
        Ok(Weight::from(*value))
    }
}
