//! How many words or paths there are.

use std::fmt;

use super::Number;
use crate::engine::reason;

/// A number of words or paths: exact, infinite, or only bounded below because counting stopped.
///
/// It displays as `1,024`, `inf` or `unknown (finite, at least 900)`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Count(pub(super) reason::Tally);

impl Count {
    /// The number, which may be infinite; `None` if counting stopped.
    pub fn exact(&self) -> Option<Number> {
        self.0.exact().map(Number::from)
    }

    /// The number, if it is known and fits.
    pub fn to_u64(&self) -> Option<u64> {
        self.exact()?.to_u64()
    }

    /// What the number is known to reach.
    pub fn at_least(&self) -> Number {
        Number::from(self.0.least())
    }

    /// Whether the number is finite; `None` if that is unknown too.
    pub fn is_finite(&self) -> Option<bool> {
        match &self.0 {
            reason::Tally::Exact(count) => Some(!Number::from(count).is_infinite()),
            reason::Tally::AtLeast { finite, .. } => finite.then_some(true),
        }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
