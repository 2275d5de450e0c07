//! `(max, min, 0, inf)`: the capacity of the widest path.
//!
//! A value is how far a capacity falls short of the scale's ceiling. That turns the order round,
//! so plus and times are those of `fuzzy`, and so is every method.

use std::cmp::Ordering;

use crate::engine::algebra::{Algebra, EdgeWeight, PackedCost, Scale, Weight};
use crate::engine::reason::Position;
use crate::semirings::fuzzy::Bottleneck;
use crate::support::decimal::INFINITE;
use crate::support::error::Result;
use crate::support::number::Number;

#[derive(Debug, Clone, Copy)]
pub struct Widest;

impl Algebra for Widest {
    type Value = u64;

    const NAME: &'static str = "widest";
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
        match weight.units {
            INFINITE => Self::one(),
            0 => Self::zero(),
            units => weight.scale().ceiling - units,
        }
    }

    #[inline]
    fn weight(value: &u64, scale: Scale) -> Result<Weight> {
        let units = match *value {
            0 => INFINITE,
            INFINITE => 0,
            shortfall => scale.ceiling - shortfall,
        };
        Ok(Number::from_units(units, scale.places).into())
    }
}

impl PackedCost for Widest {
    #[inline]
    fn extend(cost: u64, step: u64) -> u64 {
        cost.max(step)
    }

    #[inline]
    fn extend_at_least(cost: u64, edge: EdgeWeight) -> u64 {
        cost.max(edge.scale().ceiling.saturating_sub(edge.units))
    }
}

impl Bottleneck for Widest {
    fn locate(k: &Number, scale: Scale) -> Position<u64> {
        if k.is_infinite() {
            return Position::At(Self::one());
        }
        // Costs fall as capacities rise, so K lies just after the next capacity up.
        let floor = k.floor_at(scale.places.into());
        let next_up = floor
            .units
            .saturated()
            .saturating_add(u64::from(!floor.is_exact));
        if next_up >= scale.ceiling {
            return Position::After(Self::one());
        }
        Position::from_floor(Self::edge(scale.edge(next_up)), floor.is_exact)
    }
}
