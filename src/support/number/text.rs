//! Numbers as text, both ways.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;

use super::{Form, Number, power_of_ten};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::numeral::Numeral;
use crate::support::text::clipped;

/// A long number of up to so many words is spelled without allocating.
const MAX_BUFFERED_WORDS: usize = 8;
/// Digits are split off this many at a time, which is the most that a word always holds.
const GROUP_DIGITS: usize = 19;
const MAX_BUFFERED_DIGITS: usize = GROUP_DIGITS * (MAX_BUFFERED_WORDS + 1);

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
            Form::Long(long) => {
                let mut buffer = [0; MAX_BUFFERED_DIGITS];
                match spell_in(&mut buffer, &long.digits) {
                    Some(digits) => write_decimal(digits, long.places, f),
                    None => write_decimal(&long.digits.to_str_radix(10), long.places, f),
                }
            }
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

/// The digits of a number other than zero; `None` if it has too many for the buffer.
fn spell_in<'a>(buffer: &'a mut [u8; MAX_BUFFERED_DIGITS], whole: &BigUint) -> Option<&'a str> {
    let mut words = [0; MAX_BUFFERED_WORDS];
    let mut rest = words.get_mut(..whole.iter_u64_digits().len())?;
    for (word, value) in rest.iter_mut().zip(whole.iter_u64_digits().rev()) {
        *word = value;
    }

    buffer.fill(b'0');
    let mut start = buffer.len();
    let mut group_end = buffer.len();
    while !rest.is_empty() {
        let mut group = itoa::Buffer::new();
        let group = group.format(split_off_group(rest));
        start = group_end - group.len();
        buffer[start..group_end].copy_from_slice(group.as_bytes());

        group_end -= GROUP_DIGITS;
        if rest[0] == 0 {
            rest = &mut rest[1..];
        }
    }
    str::from_utf8(&buffer[start..]).ok()
}

/// Removes the last [`GROUP_DIGITS`] digits of a number whose highest word comes first.
fn split_off_group(words: &mut [u64]) -> u64 {
    const GROUP: u128 = 10u128.pow(GROUP_DIGITS as u32);

    let mut remainder = 0;
    for word in words {
        let dividend = remainder << 64 | u128::from(*word);
        *word = (dividend / GROUP) as u64;
        remainder = dividend - u128::from(*word) * GROUP;
    }
    remainder as u64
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
