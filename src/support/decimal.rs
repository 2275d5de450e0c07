//! Edge weights as people write them, held exactly in fixed point.

use std::fmt;
use std::str::FromStr;

pub use super::numeral::{Dropped, Numeral};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::clipped;

/// The units of an `inf` weight.
pub const INFINITE: u64 = u64::MAX;
/// Where a sum of units stops. It is an error to show it, so an overflow is never a wrong number.
pub const OVERFLOWED: u64 = u64::MAX - 1;
/// How many decimal places a weight may have.
pub const MAX_PLACES: u8 = 9;

/// The weight of an edge: an exact number from zero up, or infinity.
///
/// It has at most 19 digits, of which at most nine are decimal places.
///
/// ```
/// use rpq::Decimal;
///
/// let weight: Decimal = "2.50".parse()?;
/// assert_eq!(weight, Decimal::from_scaled(25, 1)?);
/// assert_eq!(weight.to_string(), "2.5");
/// assert_eq!("1e3".parse::<Decimal>()?, Decimal::from(1000));
/// assert!("-1".parse::<Decimal>().is_err());
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// The value times `10^places`.
    pub(crate) units: u64,
    /// As few as hold the value, so that equal values have equal fields.
    pub(crate) places: u8,
}

impl Decimal {
    /// The weight 0.
    pub const ZERO: Self = Self::new(0, 0);
    /// The weight 1, which an edge has unless it is given another.
    pub const ONE: Self = Self::new(1, 0);
    /// The weight `inf`.
    pub const INFINITY: Self = Self::new(INFINITE, 0);

    /// Exactly `digits / 10^places`.
    ///
    /// # Errors
    ///
    /// If that has too many digits or decimal places.
    pub fn from_scaled(digits: u64, places: u8) -> Result<Self> {
        let text = format!("{digits}e-{places}");
        let (weight, was_rounded) = Self::parse(&text)?;
        if was_rounded {
            let message = format!("the weight {text} has more than {MAX_PLACES} decimal places");
            return Err(ErrorKind::Weight.error(message));
        }
        Ok(weight)
    }

    /// `units / 10^places`, for units and places that are known to be within the limits.
    pub(crate) const fn new(mut units: u64, mut places: u8) -> Self {
        if units == INFINITE {
            places = 0;
        }
        while places > 0 && units.is_multiple_of(10) {
            units /= 10;
            places -= 1;
        }
        Self { units, places }
    }

    /// The weight, and whether it had to be rounded to nine places.
    pub(crate) fn parse(text: &str) -> Result<(Self, bool)> {
        let Some(numeral) = Numeral::parse(text)? else {
            return Ok((Self::INFINITY, false));
        };
        let places = numeral.places().min(MAX_PLACES.into()) as u8;
        let (digits, dropped) = numeral.shifted(places);

        let rounding = u64::from(dropped == Dropped::HalfOrMore);
        let units = digits.parse::<u64>().unwrap_or(OVERFLOWED);
        let units = units.saturating_add(rounding);
        if units >= OVERFLOWED {
            return Err(too_large(clipped(text, 40)));
        }
        Ok((Self::new(units, places), dropped != Dropped::Nothing))
    }

    /// The same value in units of `places` places, which are at least its own.
    pub(crate) fn units_at(self, places: u8) -> Result<u64> {
        if self.units == INFINITE || places == self.places {
            return Ok(self.units);
        }
        let scale = 10u64.pow(u32::from(places - self.places));
        let units = self.units.saturating_mul(scale);
        if units >= OVERFLOWED {
            let value = format!("{self}, beside one with {places} decimal places,");
            return Err(too_large(value));
        }
        Ok(units)
    }
}

impl From<u32> for Decimal {
    fn from(whole: u32) -> Self {
        Self::new(whole.into(), 0)
    }
}

/// Reads `12`, `2.5`, `.5`, `1e3` or `inf`. As in a file, a tenth decimal place is rounded off.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (weight, _) = Self::parse(text)?;
        Ok(weight)
    }
}

/// Writes all digits, with no exponent and no trailing zero; infinity is `inf`.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let one = 10u64.pow(self.places.into());
        let width = usize::from(self.places);
        match self.units {
            INFINITE => f.write_str("inf"),
            units if width == 0 => write!(f, "{units}"),
            units => write!(f, "{}.{:0width$}", units / one, units % one),
        }
    }
}

fn too_large(value: impl fmt::Display) -> Error {
    ErrorKind::Weight.error(format!(
        "the weight {value} overflows: the limit is 19 digits, decimal places included"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The weight as it is written back, and whether it was rounded.
    fn read(text: &str) -> (String, bool) {
        let (weight, was_rounded) = Decimal::parse(text).unwrap();
        (weight.to_string(), was_rounded)
    }

    #[test]
    fn spellings_of_one_number_agree() {
        let cases = [
            ("1e3", "1000"),
            ("2.50", "2.5"),
            (".5", "0.5"),
            ("+7.", "7"),
            ("25E-1", "2.5"),
            ("-0.0", "0"),
            ("Inf", "inf"),
        ];
        for (text, wanted) in cases {
            assert_eq!(read(text), (wanted.into(), false));
        }
    }

    #[test]
    fn the_tenth_place_rounds_and_says_so() {
        let cases = [
            ("0.30000000000000004", "0.3"),
            ("0.9999999995", "1"),
            ("1e-400", "0"),
        ];
        for (text, wanted) in cases {
            assert_eq!(read(text), (wanted.into(), true));
        }
    }

    #[test]
    fn bad_weights_name_their_fault() {
        let cases = [
            ("-1", "negative"),
            ("-inf", "negative"),
            ("nan", "not a number"),
            (".", "not a number"),
            ("1e20", "overflows"),
            ("1e999999", "limit"),
        ];
        for (text, fault) in cases {
            let error = Decimal::parse(text).unwrap_err();
            assert!(error.to_string().contains(fault), "{text}");
        }
    }

    #[test]
    fn scaled_digits_are_taken_exactly_or_refused() {
        assert_eq!(Decimal::from_scaled(1000, 12).unwrap(), Decimal::new(1, 9));
        assert_eq!(Decimal::from_scaled(0, u8::MAX).unwrap(), Decimal::ZERO);
        assert!(Decimal::from_scaled(1, 10).is_err());
        assert!(Decimal::from_scaled(u64::MAX, 0).is_err());
    }
}
