//! What is left of any semiring when weights are forgotten.

use std::cmp::Ordering;

use super::{Algebra, Domain, EdgeWeight, Scale, Weight};
use crate::support::error::Result;

/// Whether a run is there at all. Questions about the words alone are asked in this.
pub struct Presence;

impl Algebra for Presence {
    type Value = bool;

    const NAME: &'static str = "presence";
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
