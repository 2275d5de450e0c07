//! Numbers as they are written, before any limit on their digits applies.

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::{clipped, grouped};

/// How many digits a number may have before its point.
const MAX_WHOLE_DIGITS: i64 = 100_000;
const MINUS_SIGNS: [char; 2] = ['-', '−'];
const WORDS_FOR_INFINITY: [&str; 3] = ["inf", "infinity", "∞"];

/// A finite, non-negative number of any size: `digits × 10^exponent`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Numeral {
    /// No leading or trailing zeros; empty for zero.
    pub(super) digits: String,
    pub(super) exponent: i64,
}

/// What was cut off behind the last place kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dropped {
    /// The digits kept are the whole number.
    Nothing,
    /// Less than half of the last place.
    UnderHalf,
    /// At least half of the last place.
    HalfOrMore,
}

impl Numeral {
    /// Reads `12`, `2.5`, `.5` or `1e3`; `inf` gives `None`.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let is_negative = text.starts_with(MINUS_SIGNS);
        let unsigned = text.strip_prefix(MINUS_SIGNS).or(text.strip_prefix('+'));
        let unsigned = unsigned.unwrap_or(text);

        let is_infinite = WORDS_FOR_INFINITY
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word));
        if is_infinite {
            return if is_negative {
                Err(negative(text))
            } else {
                Ok(None)
            };
        }

        let Some(numeral) = Self::parse_unsigned(unsigned) else {
            let message = format!("`{}` is not a number", clipped(text, 40));
            return Err(ErrorKind::Weight.error(message));
        };
        if numeral.exponent + numeral.digits.len() as i64 > MAX_WHOLE_DIGITS {
            let limit = grouped(MAX_WHOLE_DIGITS);
            let message = format!("`{}` passes the limit of {limit} digits", clipped(text, 40));
            return Err(ErrorKind::Limit.error(message));
        }
        if is_negative && !numeral.digits.is_empty() {
            return Err(negative(text));
        }
        Ok(Some(numeral))
    }

    /// How many decimal places it takes to write the number exactly.
    pub fn places(&self) -> u64 {
        self.exponent.min(0).unsigned_abs()
    }

    /// The digits of the whole part of `self × 10^places`, and what that leaves out.
    pub fn shifted(&self, places: u8) -> (String, Dropped) {
        let shift = self.exponent + i64::from(places);
        if let Ok(zeros) = usize::try_from(shift) {
            let whole = format!("0{}{}", self.digits, "0".repeat(zeros));
            return (whole, Dropped::Nothing);
        }
        let Ok(kept) = usize::try_from(self.digits.len() as i64 + shift) else {
            return ("0".into(), Dropped::UnderHalf);
        };

        let dropped = match self.digits.as_bytes()[kept] {
            b'5'.. => Dropped::HalfOrMore,
            _ => Dropped::UnderHalf,
        };
        (format!("0{}", &self.digits[..kept]), dropped)
    }

    /// The exact product, as text such as `125e-3`.
    pub fn times(&self, other: &Self) -> String {
        let mut places = vec![0_u64; self.digits.len() + other.digits.len() + 1];
        for (i, own) in self.digits.bytes().rev().enumerate() {
            for (j, others) in other.digits.bytes().rev().enumerate() {
                places[i + j] += u64::from(own - b'0') * u64::from(others - b'0');
            }
        }

        let mut carry = 0;
        for place in &mut places {
            carry += *place;
            *place = carry % 10;
            carry /= 10;
        }
        let digit = |&place: &u64| char::from(b'0' + place as u8);
        let digits: String = places.iter().rev().map(digit).collect();
        let exponent = (self.exponent + other.exponent).max(i32::MIN.into());
        format!("{digits}e{exponent}")
    }

    fn parse_unsigned(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent: i32 = exponent.parse().ok()?;

        let written = [whole, fraction].concat();
        if written.is_empty() || !written.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let digits = written.trim_matches('0');
        if digits.is_empty() {
            return Some(Self::default());
        }

        let trailing_zeros = written.len() - written.trim_end_matches('0').len();
        Some(Self {
            digits: digits.to_owned(),
            exponent: i64::from(exponent) - fraction.len() as i64 + trailing_zeros as i64,
        })
    }
}

fn negative(text: &str) -> Error {
    let message = format!("`{}` is negative; weights are 0 or more", clipped(text, 40));
    ErrorKind::Weight.error(message)
}
