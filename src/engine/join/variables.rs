//! Variables, and sets of them.

use std::ops::{BitAnd, BitOr, Sub};

use crate::support::id::define_id;

define_id! {
    /// A variable of one join.
    pub struct Variable;
}

/// Some variables of one join, a bit each.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Variables(u64);

impl Variables {
    pub const NONE: Self = Self(0);

    /// Just this one.
    pub fn only(variable: Variable) -> Self {
        Self(1 << variable.get())
    }

    /// These and one more.
    pub fn with(self, variable: Variable) -> Self {
        self | Self::only(variable)
    }

    pub fn contains(self, variable: Variable) -> bool {
        self.overlaps(Self::only(variable))
    }

    pub fn overlaps(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The members, in order.
    pub fn iter(self) -> impl Iterator<Item = Variable> {
        let span = u64::BITS - self.0.leading_zeros();
        Variable::all(span as usize).filter(move |&variable| self.contains(variable))
    }
}

impl FromIterator<Variable> for Variables {
    fn from_iter<I: IntoIterator<Item = Variable>>(variables: I) -> Self {
        variables.into_iter().fold(Self::NONE, Self::with)
    }
}

impl BitOr for Variables {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Variables {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Variables {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
