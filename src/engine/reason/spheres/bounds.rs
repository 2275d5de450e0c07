//! Ranges of weights, as a user gives them and as a semiring holds them.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use crate::support::number::Number;

/// A sphere or a stripe, by its K.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Radius {
    pub kind: SphereKind,
    pub k: Number,
}

/// Which words a sphere of radius K holds.
///
/// Stripes go from the least weight up, except in the semirings whose
/// [stripes descend](crate::Question::stripes_descend).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SphereKind {
    /// The stripes up to K: those that weigh at most K, or at least K where stripes descend.
    Inner,
    /// The stripes from K on.
    Outer,
    /// The words that weigh exactly K.
    Stripe,
}

/// Where a K lies among a semiring's values, in the order of its stripes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Position<Value> {
    At(Value),
    /// Between this value and the next.
    After(Value),
}

impl<Value> Position<Value> {
    /// At `value` if that is K exactly, and otherwise just after it.
    pub fn from_floor(value: Value, is_exact: bool) -> Self {
        if is_exact {
            Self::At(value)
        } else {
            Self::After(value)
        }
    }
}

/// A range of values, in the order of the stripes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bounds<Value> {
    pub least: Bound<Value>,
    pub most: Bound<Value>,
}

impl<Value: Ord + Clone> Bounds<Value> {
    pub const ALL: Self = Self {
        least: Unbounded,
        most: Unbounded,
    };

    pub fn at_most(most: Value) -> Self {
        Self {
            least: Unbounded,
            most: Included(most),
        }
    }

    pub fn at_least(least: Value) -> Self {
        Self {
            least: Included(least),
            most: Unbounded,
        }
    }

    pub fn above(value: Value) -> Self {
        Self {
            least: Excluded(value),
            most: Unbounded,
        }
    }

    pub fn between(least: Value, most: Value) -> Self {
        Self {
            least: Included(least),
            most: Included(most),
        }
    }

    pub fn exactly(value: Value) -> Self {
        Self::between(value.clone(), value)
    }

    /// The values of a slice. A K between two values has an empty stripe.
    pub fn of_sphere(kind: SphereKind, k: Position<Value>) -> Self {
        let (least, most) = match k {
            Position::At(value) => (Included(value.clone()), Included(value)),
            Position::After(value) => (Excluded(value.clone()), Included(value)),
        };
        match kind {
            SphereKind::Inner => Self { most, ..Self::ALL },
            SphereKind::Outer => Self { least, ..Self::ALL },
            SphereKind::Stripe => Self { least, most },
        }
    }

    pub fn is_all(&self) -> bool {
        *self == Self::ALL
    }

    /// The value that the range starts at or just after.
    pub fn least_value(&self) -> Option<&Value> {
        value_of(&self.least)
    }

    /// The value that the range ends at or just before.
    pub fn most_value(&self) -> Option<&Value> {
        value_of(&self.most)
    }

    /// Whether `value` is not below the range.
    #[inline]
    pub fn is_reached_by(&self, value: &Value) -> bool {
        (self.least.as_ref(), Unbounded).contains(value)
    }

    /// Whether `value` is not above the range.
    #[inline]
    pub fn has_room_for(&self, value: &Value) -> bool {
        (Unbounded, self.most.as_ref()).contains(value)
    }

    #[inline]
    pub fn contains(&self, value: &Value) -> bool {
        self.is_reached_by(value) && self.has_room_for(value)
    }

    /// These bounds for values that all lie in `span`, less any bound that then cuts nothing off;
    /// `None` if they cut off everything.
    pub fn within(self, span: &Self) -> Option<Self> {
        let are_apart = |a: &Self, b: &Self| match (&a.least, &b.most) {
            (Included(least), Included(most)) => least > most,
            (Included(least) | Excluded(least), Included(most) | Excluded(most)) => least >= most,
            _ => false,
        };
        if are_apart(&self, &self) || are_apart(&self, span) || are_apart(span, &self) {
            return None;
        }

        let takes_in_least = span
            .least_value()
            .is_some_and(|least| self.is_reached_by(least) || self.least == span.least);
        let takes_in_most = span
            .most_value()
            .is_some_and(|most| self.has_room_for(most) || self.most == span.most);
        Some(Self {
            least: if takes_in_least {
                Unbounded
            } else {
                self.least
            },
            most: if takes_in_most { Unbounded } else { self.most },
        })
    }
}

fn value_of<Value>(bound: &Bound<Value>) -> Option<&Value> {
    match bound {
        Included(value) | Excluded(value) => Some(value),
        Unbounded => None,
    }
}
