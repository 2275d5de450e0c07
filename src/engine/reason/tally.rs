//! How many words or paths there are, as far as that is known.

use std::fmt;

use crate::support::error::{ErrorKind, Remedy, Result};
use crate::support::number::Natural;
use crate::support::text::grouped;

/// A number of words or paths.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Tally {
    /// Possibly infinite.
    Exact(Natural),
    /// Counting ran out. `finite` says that the number is known to be finite.
    AtLeast { least: Natural, finite: bool },
}

impl Tally {
    pub const ZERO: Self = Self::Exact(Natural::ZERO);
    pub const INFINITE: Self = Self::Exact(Natural::Infinite);

    /// The number, if it is known.
    pub fn exact(&self) -> Option<&Natural> {
        match self {
            Self::Exact(count) => Some(count),
            Self::AtLeast { .. } => None,
        }
    }

    /// The number, or as many as were found.
    pub fn least(&self) -> &Natural {
        let (Self::Exact(least) | Self::AtLeast { least, .. }) = self;
        least
    }

    /// The count of two sets that share nothing.
    pub fn plus(&self, other: &Self) -> Self {
        let least = self.least().plus(other.least());
        let are_exact = self.exact().is_some() && other.exact().is_some();
        if are_exact || least == Natural::Infinite {
            return Self::Exact(least);
        }
        let finite = self.is_finite() && other.is_finite();
        Self::AtLeast { least, finite }
    }

    /// The count, given that `found` of the things have been seen, and whether those are all.
    pub fn having_seen(self, found: usize, are_all: bool) -> Self {
        let found = Natural::Small(found as u64);
        match self {
            Self::Exact(_) => self,
            Self::AtLeast { .. } if are_all => Self::Exact(found),
            Self::AtLeast { least, finite } => Self::AtLeast {
                least: least.max(found),
                finite,
            },
        }
    }

    /// How many rows a listing with this `limit` has to find.
    pub fn rows_for(&self, limit: usize) -> Result<usize> {
        match self.exact() {
            Some(Natural::Infinite) if limit == usize::MAX => {
                let error = ErrorKind::Limit.error("there are infinitely many");
                Err(error.with_remedy(Remedy::GiveLimit))
            }
            Some(count) => Ok(count.saturated().min(limit as u64) as usize),
            None => Ok(limit),
        }
    }

    fn is_finite(&self) -> bool {
        match self {
            Self::Exact(count) => *count != Natural::Infinite,
            Self::AtLeast { finite, .. } => *finite,
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least = grouped(self.least());
        match self {
            Self::Exact(_) => f.write_str(&least),
            Self::AtLeast { finite: true, .. } => write!(f, "unknown (finite, at least {least})"),
            Self::AtLeast { .. } => write!(f, "unknown (at least {least})"),
        }
    }
}
