//! A finished weight, ready to be shown.

use std::fmt;

use super::{Natural, Reading, Semiring};
use crate::support::decimal::{Decimal, OVERFLOWED};
use crate::support::error::{ErrorKind, Result};

/// The exact weight of a pair, word or path. It displays as `true`, `false`, `16035`, `2.5` or `inf`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Weight(Form);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Form {
    Truth(bool),
    Decimal(Decimal),
    Count(Natural),
}

impl Weight {
    /// Replaces `text` with this weight's, reusing its memory.
    pub(crate) fn write_over(&self, text: &mut String) {
        text.clear();
        let _ = fmt::Write::write_fmt(text, format_args!("{self}"));
    }

    pub(super) fn new(reading: Reading, value: Natural) -> Result<Self> {
        Ok(Self(match reading.semiring {
            Semiring::Boolean => Form::Truth(value != Natural::ZERO),
            Semiring::Multiplicity => Form::Count(value),
            Semiring::Tropical | Semiring::Fuzzy if value.saturated() == OVERFLOWED => {
                let message =
                    "a path's weight overflows: the limit is 19 digits, decimal places included";
                return Err(ErrorKind::Weight.error(message));
            }
            Semiring::Tropical | Semiring::Fuzzy => {
                Form::Decimal(Decimal::new(value.saturated(), reading.places))
            }
        }))
    }
}

impl Weight {
    /// The weight of an edge as its graph holds it.
    pub(crate) fn of_decimal(weight: Decimal) -> Self {
        Self(Form::Decimal(weight))
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Truth(value) => value.fmt(f),
            Form::Decimal(value) => value.fmt(f),
            Form::Count(value) => value.fmt(f),
        }
    }
}
