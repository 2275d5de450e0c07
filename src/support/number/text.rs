//! Numbers as text, both ways.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use super::{Form, Number, power_of_ten};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::numeral::Numeral;
use crate::support::text::clipped;

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Short(short) => {
                let mut buffer = itoa::Buffer::new();
                let digits = match u64::try_from(short.digits) {
                    Ok(narrow) => buffer.format(narrow),
                    Err(_) => buffer.format(short.digits),
                };
                write_decimal(digits, short.places, f)
            }
            Form::Long(long) => write_decimal(&long.digits.to_str_radix(10), long.places, f),
            Form::Fraction(ratio) => write!(f, "{}/{}", ratio.numer(), ratio.denom()),
            Form::Infinite => f.write_str("inf"),
        }
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Number {
    type Err = Error;

    /// Reads `12`, `2.5`, `1e-3`, `2/3` or `inf`.
    fn from_str(text: &str) -> Result<Self> {
        let Some((above, below)) = text.split_once('/') else {
            return parse_decimal(text);
        };

        let not_a_fraction = || {
            let message = format!("`{}` is not a fraction such as 2/3", clipped(text, 40));
            ErrorKind::Weight.error(message)
        };
        let is_whole = |term: &str| term.bytes().all(|byte| byte.is_ascii_digit());
        if !is_whole(above) || !is_whole(below) {
            return Err(not_a_fraction());
        }
        let quotient = parse_decimal(above)?.checked_div(&parse_decimal(below)?);
        quotient.ok_or_else(not_a_fraction)
    }
}

impl From<&Numeral> for Number {
    fn from(numeral: &Numeral) -> Self {
        let digits: BigUint = numeral.digits.parse().unwrap_or_default();
        match u64::try_from(numeral.exponent) {
            Ok(zeros) => Self::from_long_digits(digits * power_of_ten(zeros), 0),
            Err(_) => Self::from_long_digits(digits, numeral.exponent.unsigned_abs()),
        }
    }
}

fn parse_decimal(text: &str) -> Result<Number> {
    Ok(match Numeral::parse(text)? {
        Some(numeral) => Number::from(&numeral),
        None => Number::INFINITY,
    })
}

fn write_decimal(digits: &str, places: u64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    const ZEROS: &str = "0000000000000000000000000000000000000000000000000000000000000000";

    let places = places as usize;
    if places == 0 {
        return f.pad_integral(true, "", digits);
    }
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(places));
    f.write_str(if whole.is_empty() { "0" } else { whole })?;
    f.write_str(".")?;

    let mut zeros = places - fraction.len();
    while zeros > 0 {
        let written = zeros.min(ZEROS.len());
        f.write_str(&ZEROS[..written])?;
        zeros -= written;
    }
    f.write_str(fraction)
}
