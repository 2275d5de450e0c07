//! Exact numbers of any length, shortened for people to read.

use std::borrow::Cow;

use super::text::grouped;

/// A decimal with more significant digits after its point, or a fraction with more in all, is
/// rounded.
const MAX_EXACT_DIGITS: usize = 12;
/// The significant digits of a rounded number.
const ROUNDED_DIGITS: usize = 9;
/// A long number whose first digit lies further behind the point is written with an exponent.
const MIN_PLAIN_EXPONENT: i64 = -6;

/// A whole number, a decimal or a fraction `p/q` as a table shows it: with its digits grouped, or
/// if it is long, rounded and marked with `≈`. Whole numbers are never rounded, and words such as
/// `inf` are left alone.
#[inline]
pub fn for_reading(number: &str) -> Cow<'_, str> {
    if number.len() > MAX_EXACT_DIGITS + 1
        && let Some(short) = shortened(number)
    {
        return short.into();
    }
    match number.as_bytes().first_chunk::<4>() {
        Some(start) if start.iter().all(u8::is_ascii_digit) => grouped(number).into(),
        _ => number.into(),
    }
}

/// A positive number as its significant digits, and the power of ten of the first of them.
struct Scientific {
    digits: String,
    exponent: i64,
}

/// `None` for a number that is best shown as it is.
fn shortened(number: &str) -> Option<String> {
    if let Some((numerator, denominator)) = number.split_once('/') {
        let numerator = Scientific::of(numerator, "")?;
        let denominator = Scientific::of(denominator, "")?;
        let quotient = numerator.mantissa()? / denominator.mantissa()?;
        return approximately(quotient, numerator.exponent - denominator.exponent);
    }

    let (whole, places) = number.split_once('.')?;
    if places.len() <= MAX_EXACT_DIGITS {
        return None;
    }
    let exact = Scientific::of(whole, places)?;
    if exact.exponent >= 0 || exact.digits.len() > MAX_EXACT_DIGITS {
        approximately(exact.mantissa()?, exact.exponent)
    } else if exact.exponent < MIN_PLAIN_EXPONENT {
        Some(exact.with_exponent())
    } else {
        None
    }
}

/// `mantissa` × 10^`exponent`, rounded and marked. The exponent is apart since it may be far
/// beyond a float's.
fn approximately(mantissa: f64, exponent: i64) -> Option<String> {
    let text = format!("{mantissa:.0$e}", ROUNDED_DIGITS - 1);
    let (digits, carry) = text.split_once('e')?;
    let rounded = Scientific {
        digits: digits.replace('.', "").trim_end_matches('0').into(),
        exponent: exponent + carry.parse::<i64>().ok()?,
    };

    let plain_exponents = MIN_PLAIN_EXPONENT..ROUNDED_DIGITS as i64;
    if plain_exponents.contains(&rounded.exponent) {
        Some(format!("≈{}", grouped(rounded.without_exponent())))
    } else {
        Some(format!("≈{}", rounded.with_exponent()))
    }
}

impl Scientific {
    /// From the digits before and after a point; `None` for zero, or for anything but digits.
    fn of(whole: &str, places: &str) -> Option<Self> {
        let all = format!("{whole}{places}");
        if !all.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let leading_zeros = all.find(|digit| digit != '0')?;
        Some(Self {
            digits: all.trim_matches('0').into(),
            exponent: whole.len() as i64 - leading_zeros as i64 - 1,
        })
    }

    /// From 1 to 10, and right to some sixteen digits.
    fn mantissa(&self) -> Option<f64> {
        let (first, rest) = self.digits.split_at(1);
        format!("{first}.{rest}").parse().ok()
    }

    fn with_exponent(&self) -> String {
        match self.digits.split_at(1) {
            (first, "") => format!("{first}e{}", self.exponent),
            (first, rest) => format!("{first}.{rest}e{}", self.exponent),
        }
    }

    fn without_exponent(&self) -> String {
        let digits = &self.digits;
        let distance = self.exponent.unsigned_abs() as usize;
        if self.exponent < 0 {
            return format!("0.{}{digits}", "0".repeat(distance - 1));
        }

        let whole_digits = distance + 1;
        match digits.split_at_checked(whole_digits) {
            Some((whole, places)) if !places.is_empty() => format!("{whole}.{places}"),
            _ => format!("{digits:0<whole_digits$}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_and_whole_numbers_stay_exact() {
        let cases = [
            ("inf", "inf"),
            ("999", "999"),
            ("16035.5", "16,035.5"),
            ("0.000000001", "0.000000001"),
            ("1234567890.123456789", "1,234,567,890.123456789"),
            ("0.123456789012", "0.123456789012"),
            ("0.000123456789012", "0.000123456789012"),
            (
                "123456789012345678901234",
                "123,456,789,012,345,678,901,234",
            ),
            ("2/3", "2/3"),
            ("123456/654323", "123456/654323"),
            ("0.0000000000001", "1e-13"),
            ("0.00000000000000125", "1.25e-15"),
        ];
        for (number, shown) in cases {
            assert_eq!(for_reading(number), shown);
        }
    }

    #[test]
    fn long_numbers_are_rounded_and_marked() {
        let cases = [
            ("0.1234567896123", "≈0.12345679"),
            ("0.9999999999999", "≈1"),
            ("1.0000000000001", "≈1"),
            ("1999.99999999999999", "≈2,000"),
            ("12345.6789012345678", "≈12,345.6789"),
            ("0.000001234567890123456", "≈0.00000123456789"),
            ("0.0000001234567890123456", "≈1.23456789e-7"),
            ("1234567890123.3333333333333", "≈1.23456789e12"),
            ("1000000/3000001", "≈0.333333222"),
            ("1000000000000/3", "≈3.33333333e11"),
        ];
        for (number, shown) in cases {
            assert_eq!(for_reading(number), shown);
        }
    }

    #[test]
    fn numbers_beyond_a_floats_range_keep_their_size() {
        let zeros = "0".repeat(1000);
        assert_eq!(for_reading(&format!("2/3{zeros}")), "≈6.66666667e-1001");
        assert_eq!(for_reading(&format!("1{zeros}1/3{zeros}")), "≈3.33333333");
        assert_eq!(for_reading(&format!("0.{zeros}25")), "2.5e-1001");
    }
}
