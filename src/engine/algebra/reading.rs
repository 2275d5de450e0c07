//! How the weights stored in a graph are read for one question.

use super::{Algebra, Scale, Weight};
use crate::support::decimal::INFINITE;
use crate::support::error::Result;

/// Which edges are there, and at what units. Searches and automata carry those units, and lift
/// them into a semiring only where they combine them.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    /// False when every edge weighs 1.
    pub weighted: bool,
    pub scale: Scale,
    /// The edges that are there have from `least_present` units to `present_span` more.
    least_present: u64,
    present_span: u64,
}

impl Reading {
    /// Every edge is there and weighs 1.
    pub const UNWEIGHTED: Self = Self {
        weighted: false,
        scale: Scale {
            places: 0,
            ceiling: 2,
        },
        least_present: 0,
        present_span: INFINITE,
    };

    /// The stored weights, less the edges that weigh `A`'s zero.
    pub fn weighted<A: Algebra>(scale: Scale) -> Self {
        let is_absent = |units: u64| {
            let weight = scale.edge(units);
            !A::DOMAIN.contains(weight) || A::edge(weight) == A::zero()
        };
        let least_present = u64::from(is_absent(0));
        let greatest_present = INFINITE - u64::from(is_absent(INFINITE));
        Self {
            weighted: true,
            scale,
            least_present,
            present_span: greatest_present - least_present,
        }
    }

    /// The same reading for units of another scale.
    pub fn rescaled(self, scale: Scale) -> Self {
        Self { scale, ..self }
    }

    /// The units of a stored edge, or `None` if it weighs the semiring's zero and so is absent.
    #[inline]
    pub fn edge(self, stored: u64) -> Option<u64> {
        if !self.weighted {
            return Some(1);
        }
        let is_present = stored.wrapping_sub(self.least_present) <= self.present_span;
        is_present.then_some(stored)
    }

    /// The value in `A` of the units that [`Self::edge`] gave.
    #[inline]
    pub fn lift<A: Algebra>(self, units: u64) -> A::Value {
        A::edge(self.scale.edge(units))
    }

    /// A value of `A` as results show it.
    #[inline]
    pub fn weight<A: Algebra>(self, value: &A::Value) -> Result<Weight> {
        A::weight(value, self.scale)
    }
}
