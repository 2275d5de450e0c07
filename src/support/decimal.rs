//! Edge weights as people write them, held exactly in fixed point.

use std::fmt;

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::clipped;

/// The units of an `inf` weight.
pub const INFINITE: u64 = u64::MAX;
/// Where a sum of units stops. It is an error to show it, so an overflow is never a wrong number.
pub const OVERFLOWED: u64 = u64::MAX - 1;
pub const MAX_PLACES: u8 = 9;

/// `units / 10^places`, with no trailing zero among the places.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decimal {
    pub units: u64,
    pub places: u8,
}

impl Decimal {
    pub const ONE: Self = Self {
        units: 1,
        places: 0,
    };

    pub fn new(mut units: u64, mut places: u8) -> Self {
        if units == INFINITE {
            places = 0;
        }
        while places > 0 && units.is_multiple_of(10) {
            (units, places) = (units / 10, places - 1);
        }
        Self { units, places }
    }

    /// The weight, and whether it had to be rounded to nine places.
    pub fn parse(text: &str) -> Result<(Self, bool)> {
        let Some(numeral) = Numeral::parse(text)? else {
            return Ok((Self::new(INFINITE, 0), false));
        };
        let places = (-numeral.exponent).clamp(0, MAX_PLACES.into()) as u8;
        let (kept, dropped) = numeral.shifted(places);
        let units = kept
            .parse::<u64>()
            .ok()
            .and_then(|units| units.checked_add(u64::from(dropped >= Dropped::HalfOrMore)));
        match units {
            Some(units) if units < OVERFLOWED => {
                Ok((Self::new(units, places), dropped != Dropped::Nothing))
            }
            _ => Err(too_large(clipped(text, 40))),
        }
    }

    /// The same value in units of `places` places, which are at least its own.
    pub fn units_at(self, places: u8) -> Result<u64> {
        if self.units == INFINITE || places == self.places {
            return Ok(self.units);
        }
        let units = self
            .units
            .checked_mul(10u64.pow(u32::from(places - self.places)));
        units
            .filter(|&units| units < OVERFLOWED)
            .ok_or_else(|| too_large(format!("{self}, beside one with {places} decimal places,")))
    }
}

fn too_large(value: impl fmt::Display) -> Error {
    ErrorKind::Weight.error(format!(
        "the weight {value} overflows: the limit is 19 digits, decimal places included"
    ))
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (one, width) = (10u64.pow(self.places.into()), usize::from(self.places));
        match self.units {
            INFINITE => f.write_str("inf"),
            units if width == 0 => write!(f, "{units}"),
            units => write!(f, "{}.{:0width$}", units / one, units % one),
        }
    }
}

/// A finite, non-negative number of any size: `digits × 10^exponent`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Numeral {
    /// No leading or trailing zeros; empty for zero.
    digits: String,
    exponent: i64,
}

/// What was cut off behind the last place kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dropped {
    Nothing,
    UnderHalf,
    HalfOrMore,
}

impl Numeral {
    const LARGEST_EXPONENT: i64 = 100_000;

    /// Reads `12`, `2.5`, `.5` or `1e3`; `inf` gives `None`.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let unreadable =
            || ErrorKind::Weight.error(format!("`{}` is not a number", clipped(text, 40)));
        let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
        let numeral = if ["inf", "infinity", "∞"]
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word))
        {
            None
        } else {
            let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
            let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
            let exponent = i64::from(exponent.parse::<i32>().map_err(|_| unreadable())?);
            let all = [whole, fraction].concat();
            if all.is_empty() || !all.bytes().all(|byte| byte.is_ascii_digit()) {
                return Err(unreadable());
            }
            let significant = all.trim_end_matches('0');
            let exponent =
                exponent - fraction.len() as i64 + (all.len() - significant.len()) as i64;
            let digits = significant.trim_start_matches('0').to_owned();
            if digits.is_empty() {
                return Ok(Some(Self {
                    digits,
                    exponent: 0,
                }));
            }
            if exponent + digits.len() as i64 > Self::LARGEST_EXPONENT {
                return Err(ErrorKind::Limit.error(format!(
                    "`{}` passes the limit of 100,000 digits",
                    clipped(text, 40)
                )));
            }
            Some(Self { digits, exponent })
        };
        if text.starts_with(['-', '−']) {
            return Err(ErrorKind::Weight.error(format!(
                "`{}` is negative; weights are 0 or more",
                clipped(text, 40)
            )));
        }
        Ok(numeral)
    }

    /// The digits of the whole part of `self × 10^places`, and what that leaves out.
    pub fn shifted(&self, places: u8) -> (String, Dropped) {
        let shift = self.exponent + i64::from(places);
        if shift >= 0 {
            return (
                format!("0{}{}", self.digits, "0".repeat(shift as usize)),
                Dropped::Nothing,
            );
        }
        match usize::try_from(self.digits.len() as i64 + shift) {
            Ok(kept) if self.digits.as_bytes()[kept] >= b'5' => {
                (format!("0{}", &self.digits[..kept]), Dropped::HalfOrMore)
            }
            Ok(kept) => (format!("0{}", &self.digits[..kept]), Dropped::UnderHalf),
            Err(_) => ("0".into(), Dropped::UnderHalf),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
            assert_eq!(
                Decimal::parse(text)
                    .map(|(value, rounded)| (value.to_string(), rounded))
                    .unwrap(),
                (wanted.into(), false)
            );
        }
    }

    #[test]
    fn the_tenth_place_rounds_and_says_so() {
        for (text, wanted) in [
            ("0.30000000000000004", "0.3"),
            ("0.9999999995", "1"),
            ("1e-400", "0"),
        ] {
            assert_eq!(
                Decimal::parse(text)
                    .map(|(value, rounded)| (value.to_string(), rounded))
                    .unwrap(),
                (wanted.into(), true)
            );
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
            assert!(
                Decimal::parse(text)
                    .unwrap_err()
                    .to_string()
                    .contains(fault),
                "{text}"
            );
        }
    }
}
