//! The exact order of signed decimals, read where they are written.

use std::cmp::Ordering;

/// A number such as `-2.5` or `1e-8`, of any length: `0.digits × 10^magnitude`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Numeric<'a> {
    /// How the number compares with zero.
    sign: Ordering,
    magnitude: i64,
    /// From the first digit that is not 0 to the last. The point may be among them.
    digits: &'a str,
}

impl<'a> Numeric<'a> {
    /// `None` if the text is no number.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (sign, unsigned) = match text.strip_prefix(['-', '−']) {
            Some(unsigned) => (Ordering::Less, unsigned),
            None => (Ordering::Greater, text.strip_prefix('+').unwrap_or(text)),
        };

        let length = unsigned.find(|c: char| !c.is_ascii_digit() && c != '.');
        let (mantissa, suffix) = unsigned.split_at(length.unwrap_or(unsigned.len()));
        let exponent: i32 = match suffix {
            "" => 0,
            _ => suffix.strip_prefix(['e', 'E'])?.parse().ok()?,
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if fraction.contains('.') || whole.len() + fraction.len() == 0 {
            return None;
        }

        let magnitude = match whole.trim_start_matches('0').len() {
            0 => fraction.trim_start_matches('0').len() as i64 - fraction.len() as i64,
            whole_digits => whole_digits as i64,
        };
        let digits = mantissa.trim_matches(['0', '.']);
        let is_zero = digits.is_empty();
        Some(Self {
            sign: if is_zero { Ordering::Equal } else { sign },
            magnitude: magnitude + i64::from(exponent),
            digits,
        })
    }

    /// How this number compares with another.
    pub fn compare(self, other: Numeric<'_>) -> Ordering {
        if self.sign != other.sign {
            return self.sign.cmp(&other.sign);
        }

        let by_magnitude = self.magnitude.cmp(&other.magnitude);
        let by_size = by_magnitude.then_with(|| self.digits().cmp(other.digits()));
        match self.sign {
            Ordering::Less => by_size.reverse(),
            Ordering::Equal => Ordering::Equal,
            Ordering::Greater => by_size,
        }
    }

    fn digits(self) -> impl Iterator<Item = u8> {
        self.digits.bytes().filter(u8::is_ascii_digit)
    }
}
