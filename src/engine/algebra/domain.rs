//! The edge weights that a semiring takes.

use std::fmt;

use super::EdgeWeight;

/// The edge weights that a semiring takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Weights are not read: every edge weighs 1.
    Unweighted,
    /// Any decimal, and `inf`.
    Any,
    /// Any decimal.
    Finite,
    /// Whole numbers.
    Whole,
    /// The decimals from 0 to 1.
    UnitInterval,
}

impl Domain {
    /// Whether a semiring of this domain can read the weight.
    pub(crate) fn contains(self, weight: EdgeWeight) -> bool {
        let units_of_one = weight.scale().units_of_one();
        match (self, weight.units()) {
            (Self::Unweighted | Self::Any, _) => true,
            (_, None) => false,
            (Self::Finite, Some(_)) => true,
            (Self::Whole, Some(units)) => units.is_multiple_of(units_of_one),
            (Self::UnitInterval, Some(units)) => units <= units_of_one,
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unweighted | Self::Any => "any weight",
            Self::Finite => "finite weights",
            Self::Whole => "whole, finite weights",
            Self::UnitInterval => "weights from 0 to 1",
        })
    }
}
