//! What the methods of this folder need of a semiring.

use std::ops::Bound;

use super::Tropical;
use crate::engine::algebra::{Algebra, Scale};
use crate::engine::reason::Position;
use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::error::{ErrorKind, Result};
use crate::support::number::Number;

/// A selective semiring in which costs add up, at least under a logarithm: times keeps unequal
/// values apart, and enough of any edge that is not free passes every cost.
///
/// Values sort as costs do, the cheapest first.
pub trait Additive: Algebra<Value: Ord> {
    /// A small difference between two [approximate](Self::approximate) costs.
    const GRAIN: f64;

    /// The cost as a real number, roughly. It only ever steers a search.
    fn approximate(value: &Self::Value) -> f64;

    /// A value other than zero whose cost is about this.
    fn with_cost_near(cost: f64) -> Self::Value;

    /// Where a user's K lies among the values.
    fn locate(k: &Number, scale: Scale) -> Result<Position<Self::Value>>;

    /// The bound that no word's cost passes.
    fn dearest() -> Bound<Self::Value>;

    /// The value as a whole number of units, if all values are such numbers.
    fn to_units(_value: &Self::Value) -> Option<u64> {
        None
    }

    /// The next dearer value, if there is one.
    fn next(_value: &Self::Value) -> Option<Self::Value> {
        None
    }
}

impl Additive for Tropical {
    const GRAIN: f64 = 1.0;

    fn approximate(value: &u64) -> f64 {
        *value as f64
    }

    fn with_cost_near(cost: f64) -> u64 {
        (cost as u64).min(OVERFLOWED)
    }

    fn locate(k: &Number, scale: Scale) -> Result<Position<u64>> {
        if k.is_infinite() {
            return Ok(Position::At(INFINITE));
        }
        let floor = k.floor_at(scale.places.into());
        let units = floor.units.saturated();
        if units.saturating_add(u64::from(!floor.is_exact)) >= OVERFLOWED {
            return Err(ErrorKind::Weight.error(
                "K overflows: the limit is 19 digits, decimal places included; \
                 `inf` takes in everything",
            ));
        }
        Ok(Position::from_floor(units, floor.is_exact))
    }

    fn dearest() -> Bound<u64> {
        Bound::Included(OVERFLOWED)
    }

    fn to_units(value: &u64) -> Option<u64> {
        Some(*value)
    }

    fn next(value: &u64) -> Option<u64> {
        value.checked_add(1)
    }
}
