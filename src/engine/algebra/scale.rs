//! Edge weights as whole numbers of a common unit.

use crate::support::decimal::{INFINITE, OVERFLOWED};
use crate::support::number::Number;

/// The unit in which all edge weights of one question are whole numbers, such as 0.01.
///
/// A semiring may therefore compute in plain integers, and scale them only to show them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scale {
    pub(crate) places: u8,
    /// More than the units of any finite edge.
    pub(crate) ceiling: u64,
}

/// The weight of one edge, as a semiring receives it.
#[derive(Debug, Clone, Copy)]
pub struct EdgeWeight {
    /// `INFINITE` for `inf`.
    pub(crate) units: u64,
    scale: Scale,
}

impl Scale {
    /// The unit is 10 to the power of minus this.
    pub fn places(self) -> u32 {
        self.places.into()
    }

    /// What so many units come to.
    #[inline]
    pub fn number(self, units: u128) -> Number {
        Number::from_digits(units, self.places.into())
    }

    pub(crate) const fn with_places(places: u8) -> Self {
        Self {
            places,
            ceiling: OVERFLOWED,
        }
    }

    #[inline]
    pub(crate) fn edge(self, units: u64) -> EdgeWeight {
        EdgeWeight { units, scale: self }
    }

    pub(crate) fn units_of_one(self) -> u64 {
        10u64.pow(self.places())
    }

    /// The coarsest scale that holds the weights of both.
    pub(crate) fn joined(self, other: Self) -> Self {
        let places = self.places.max(other.places);
        let ceiling = |scale: Self| {
            let factor = 10u64.pow(u32::from(places - scale.places));
            scale.ceiling.saturating_mul(factor).min(OVERFLOWED)
        };
        Self {
            places,
            ceiling: ceiling(self).max(ceiling(other)),
        }
    }
}

impl EdgeWeight {
    /// The weight as an exact number.
    #[inline]
    pub fn number(self) -> Number {
        Number::from_units(self.units, self.scale.places)
    }

    /// The weight in units of its [`Scale`]; `None` for `inf`.
    #[inline]
    pub fn units(self) -> Option<u64> {
        (self.units != INFINITE).then_some(self.units)
    }

    /// The scale, which all edges of one question share.
    #[inline]
    pub fn scale(self) -> Scale {
        self.scale
    }
}
