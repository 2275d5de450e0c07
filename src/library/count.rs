//! How many words or paths there are.

use std::fmt;

use crate::engine::algebra::Natural;
use crate::engine::reason;

/// A number of words or paths: exact, infinite, or only bounded below because counting stopped.
///
/// It displays as `1,024`, `inf` or `unknown (finite, at least 900)`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Count(pub(super) reason::Count);

impl Count {
    /// The number in digits, or `inf`; `None` if counting stopped.
    pub fn exact(&self) -> Option<String> {
        self.0.exact().map(ToString::to_string)
    }

    /// The number, if it is known and fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0.exact()? {
            Natural::Small(count) => Some(*count),
            Natural::Big(_) | Natural::Infinite => None,
        }
    }

    /// What the number is known to reach, in digits or as `inf`.
    pub fn at_least(&self) -> String {
        self.0.least().to_string()
    }

    /// Whether the number is finite; `None` if that is unknown too.
    pub fn is_finite(&self) -> Option<bool> {
        match &self.0 {
            reason::Count::Exact(count) => Some(*count != Natural::Infinite),
            reason::Count::AtLeast { finite, .. } => finite.then_some(true),
        }
    }

    /// [`Self::at_least`], or `u64::MAX` for anything larger.
    pub(crate) fn saturated(&self) -> u64 {
        self.0.least().saturated()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
