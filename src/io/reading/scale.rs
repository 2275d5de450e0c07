//! The factor of `scale=`, which is applied before any rounding.

use std::fmt;

use crate::support::decimal::{Decimal, MAX_PLACES, Numeral};
use crate::support::error::{ErrorKind, Result};
use crate::support::text::clipped;

/// No factor needs more, and it bounds the work on a weight.
const MAX_CHARS: usize = 100;

/// An exact number above zero.
#[derive(Debug, Clone)]
pub struct WeightFactor {
    text: String,
    exact: Numeral,
    /// The same as a weight, if it is one.
    weight: Option<Decimal>,
}

impl WeightFactor {
    pub fn parse(text: &str) -> Option<Self> {
        let exact = Numeral::parse(text).ok()??;
        if text.len() > MAX_CHARS || exact == Numeral::default() {
            return None;
        }
        let weight = match Decimal::parse(text) {
            Ok((weight, false)) => Some(weight),
            _ => None,
        };
        Some(Self {
            text: text.into(),
            exact,
            weight,
        })
    }

    /// What an edge without a weight of its own weighs.
    pub fn of_one(&self) -> Result<Decimal> {
        self.weight.ok_or_else(|| {
            ErrorKind::Input.error(format!(
                "an edge without a weight would weigh {self}, but a weight has at most 19 digits \
                 and {MAX_PLACES} decimal places"
            ))
        })
    }

    /// The product with a whole number, if machine words hold it.
    #[inline]
    pub fn of_whole(&self, whole: u64) -> Option<Decimal> {
        let factor = self.weight?;
        let units = whole.checked_mul(factor.units)?;
        (units < i64::MAX as u64).then(|| Decimal::new(units, factor.places))
    }

    /// The product with any number, and whether it had to be rounded.
    pub fn of_text(&self, text: &str) -> Result<(Decimal, bool)> {
        let Some(number) = Numeral::parse(text)? else {
            return Ok((Decimal::INFINITY, false));
        };
        Decimal::parse(&number.times(&self.exact)).map_err(|_| {
            let text = clipped(text, 40);
            let message = format!("{text} times {self} overflows: the limit is 19 digits");
            ErrorKind::Weight.error(message)
        })
    }
}

impl fmt::Display for WeightFactor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
