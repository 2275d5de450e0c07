//! Whole numbers of any size, and infinity: counts of paths and words.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// `Big` holds only what `Small` cannot, so the derived order is the numeric one.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Natural {
    Small(u64),
    Big(Arc<BigUint>),
    Infinite,
}

impl Natural {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);

    /// The value, or `u64::MAX` for anything larger.
    pub fn saturated(&self) -> u64 {
        match self {
            Self::Small(value) => *value,
            Self::Big(_) | Self::Infinite => u64::MAX,
        }
    }

    /// `None` for infinity.
    pub fn to_big(&self) -> Option<BigUint> {
        match self {
            Self::Small(value) => Some(BigUint::from(*value)),
            Self::Big(value) => Some(BigUint::clone(value)),
            Self::Infinite => None,
        }
    }

    /// About how many steps of a budget an addition takes.
    pub fn effort(&self) -> usize {
        match self {
            Self::Big(value) => 8 + value.bits() as usize / 256,
            Self::Small(_) | Self::Infinite => 1,
        }
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            return Self::Small(sum);
        }
        self.combine(other, |a, b| a + b)
    }

    /// Zero times infinity is zero.
    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) if a.checked_mul(*b).is_some() => Self::Small(a * b),
            (Self::Small(0), _) | (_, Self::Small(0)) => Self::ZERO,
            (value, Self::Small(1)) => value.clone(),
            _ => self.combine(other, |a, b| a * b),
        }
    }

    /// One more.
    pub fn next(&self) -> Self {
        self.plus(&Self::ONE)
    }

    /// One less; zero and infinity stay as they are.
    pub fn previous(&self) -> Self {
        match self {
            Self::Small(value) => Self::Small(value.saturating_sub(1)),
            _ => self.combine(&Self::ONE, |a, b| a - b),
        }
    }

    #[cold]
    fn combine(&self, other: &Self, operation: fn(BigUint, BigUint) -> BigUint) -> Self {
        match (self.to_big(), other.to_big()) {
            (Some(a), Some(b)) => operation(a, b).into(),
            _ => Self::Infinite,
        }
    }
}

impl From<BigUint> for Natural {
    fn from(value: BigUint) -> Self {
        match value.to_u64() {
            Some(small) => Self::Small(small),
            None => Self::Big(Arc::new(value)),
        }
    }
}

impl fmt::Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Small(value) => value.fmt(f),
            Self::Big(value) => value.fmt(f),
            Self::Infinite => f.write_str("inf"),
        }
    }
}
