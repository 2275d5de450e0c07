//! Exact numbers of any size: decimals, fractions and infinity.
//!
//! Each number has one form, so the derived equality and hash are the numeric ones. Most numbers
//! are short decimals, which need no allocation.

mod arithmetic;
mod natural;
mod order;
#[cfg(test)]
mod tests;
mod text;

use std::f64::consts::{LN_2, LN_10};
use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Pow, ToPrimitive, Zero};

pub use natural::Natural;

use super::decimal::INFINITE;

/// The powers of ten that fit in 128 bits.
static SHORT_POWERS_OF_TEN: [u128; 39] = {
    let mut powers = [1; 39];
    let mut exponent = 1;
    while exponent < powers.len() {
        powers[exponent] = 10 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// An exact number, zero or more, or infinity.
///
/// It displays as a decimal of any length where it has one, as `p/q` where it has none, or as
/// `inf`; and it parses from the same forms.
///
/// ```
/// use rpq::Number;
///
/// let tenth: Number = "0.1".parse()?;
/// let fifth: Number = "1/5".parse()?;
/// assert_eq!((&tenth + &fifth).to_string(), "0.3");
/// assert_eq!(fifth.checked_div(&"0.3".parse()?).unwrap().to_string(), "2/3");
/// # Ok::<(), rpq::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Form);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Form {
    Short(ShortDecimal),
    /// Only what is too long for `Short`.
    Long(Arc<LongDecimal>),
    /// Only what has no finite decimal.
    Fraction(Arc<Ratio<BigUint>>),
    Infinite,
}

/// `digits / 10^places`, with no trailing zero among the places.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(Rust, packed(8))]
struct ShortDecimal {
    digits: u128,
    places: u64,
}

/// Like [`ShortDecimal`].
#[derive(Clone, PartialEq, Eq, Hash)]
struct LongDecimal {
    digits: BigUint,
    places: u64,
}

/// A number rounded down to a whole count of units.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Floor {
    pub units: Natural,
    /// Whether nothing was lost.
    pub is_exact: bool,
}

impl Number {
    /// 0.
    pub const ZERO: Self = Self::whole(0);
    /// 1.
    pub const ONE: Self = Self::whole(1);
    /// Greater than every other number.
    pub const INFINITY: Self = Self(Form::Infinite);

    /// Whether this is [`Self::INFINITY`].
    pub fn is_infinite(&self) -> bool {
        matches!(self.0, Form::Infinite)
    }

    /// The number, if it is whole and fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Form::Short(ShortDecimal { digits, places: 0 }) => digits.try_into().ok(),
            _ => None,
        }
    }

    /// A float next to the number: 0 or infinity where it lies outside the range of floats.
    pub fn to_f64(&self) -> f64 {
        /// Twenty significant digits tell any two floats apart.
        const DIGITS: f64 = 20.0;

        let magnitude = self.ln() / LN_10;
        if magnitude > 310.0 {
            return f64::INFINITY;
        }
        if magnitude < -330.0 {
            return 0.0;
        }
        let places = (DIGITS - magnitude).max(0.0) as u64;
        let leading = self.floor_at(places).units;
        format!("{leading}e-{places}").parse().unwrap_or(f64::NAN)
    }

    /// The natural logarithm, roughly. It has a value even where the number is too small for a float.
    pub(crate) fn ln(&self) -> f64 {
        match &self.0 {
            Form::Short(short) => (short.digits as f64).ln() - short.places as f64 * LN_10,
            Form::Long(long) => ln_of(&long.digits) - long.places as f64 * LN_10,
            Form::Fraction(ratio) => ln_of(ratio.numer()) - ln_of(ratio.denom()),
            Form::Infinite => f64::INFINITY,
        }
    }

    /// About how many steps of a budget one operation on this number takes.
    pub(crate) fn effort(&self) -> usize {
        match &self.0 {
            Form::Short(_) | Form::Infinite => 2,
            Form::Long(long) => 12 + long.digits.bits() as usize / 128,
            // Fractions are kept in lowest terms, and a greatest common divisor is quadratic.
            Form::Fraction(ratio) => {
                let bits = (ratio.numer().bits() + ratio.denom().bits()) as usize;
                64 + bits * (1 + bits / 512)
            }
        }
    }

    /// The same for an operation that takes it as a fraction, as a division does.
    pub(crate) fn effort_as_fraction(&self) -> usize {
        let bits = match &self.0 {
            Form::Short(short) => u64::from(short.digits.max(1).ilog2()) + 3 * short.places,
            Form::Long(long) => long.digits.bits() + 3 * long.places,
            Form::Fraction(_) | Form::Infinite => return self.effort(),
        } as usize;
        64 + bits * (1 + bits / 512)
    }

    /// `units / 10^places`, or infinity for the units of an `inf` weight.
    #[inline]
    pub(crate) fn from_units(mut units: u64, mut places: u8) -> Self {
        if units == INFINITE {
            return Self::INFINITY;
        }
        while places > 0 && units.is_multiple_of(10) {
            units /= 10;
            places -= 1;
        }
        Self(Form::Short(ShortDecimal {
            digits: units.into(),
            places: places.into(),
        }))
    }

    /// `digits / 10^places`.
    #[inline]
    pub(crate) fn from_digits(mut digits: u128, mut places: u64) -> Self {
        if digits == 0 {
            return Self::ZERO;
        }
        while places > 0 && digits.is_multiple_of(2) && digits.is_multiple_of(5) {
            digits /= 10;
            places -= 1;
        }
        Self(Form::Short(ShortDecimal { digits, places }))
    }

    /// `digits / 10^places`.
    pub(crate) fn from_long_digits(mut digits: BigUint, mut places: u64) -> Self {
        // Zeros go nine at a time while they can, since each division passes over all digits.
        for zeros in [9, 1] {
            let divisor = 10u32.pow(zeros as u32);
            while places >= zeros
                && digits.trailing_zeros().is_some_and(|twos| twos >= zeros)
                && (&digits % divisor).is_zero()
            {
                digits /= divisor;
                places -= zeros;
            }
        }
        match digits.to_u128() {
            Some(digits) => Self::from_digits(digits, places),
            None => Self(Form::Long(Arc::new(LongDecimal { digits, places }))),
        }
    }

    /// A fraction in lowest terms, as a decimal if it has one.
    pub(crate) fn from_ratio(ratio: Ratio<BigUint>) -> Self {
        let twos = ratio.denom().trailing_zeros().unwrap_or(0);
        let mut rest = ratio.denom() >> twos;
        let mut fives = 0;
        while (&rest % 5u8).is_zero() {
            rest /= 5u8;
            fives += 1;
        }
        if !rest.is_one() {
            return Self(Form::Fraction(Arc::new(ratio)));
        }

        let places = twos.max(fives);
        let widened = (ratio.numer() << (places - twos)) * BigUint::from(5u8).pow(places - fives);
        Self::from_long_digits(widened, places)
    }

    /// The number as a fraction in lowest terms; `None` for infinity.
    pub(crate) fn to_ratio(&self) -> Option<Ratio<BigUint>> {
        if let Form::Fraction(ratio) = &self.0 {
            return Some(Ratio::clone(ratio));
        }
        let decimal = self.to_long()?;
        Some(Ratio::new(decimal.digits, power_of_ten(decimal.places)))
    }

    /// The whole part of `self × 10^places`.
    pub(crate) fn floor_at(&self, places: u64) -> Floor {
        // This spares a number such as 1e-999999999 its enormous denominator.
        if self.ln() + places as f64 * LN_10 < -1.0 {
            return Floor {
                units: Natural::ZERO,
                is_exact: *self == Self::ZERO,
            };
        }
        let Some((numerator, denominator)) = self.to_terms() else {
            return Floor {
                units: Natural::Infinite,
                is_exact: true,
            };
        };
        let (units, remainder) = (numerator * power_of_ten(places)).div_rem(&denominator);
        Floor {
            units: units.into(),
            is_exact: remainder.is_zero(),
        }
    }

    const fn whole(digits: u128) -> Self {
        Self(Form::Short(ShortDecimal { digits, places: 0 }))
    }

    /// `None` unless the number is a finite decimal.
    fn to_long(&self) -> Option<LongDecimal> {
        match &self.0 {
            Form::Short(short) => Some(LongDecimal {
                digits: { short.digits }.into(),
                places: short.places,
            }),
            Form::Long(long) => Some(LongDecimal::clone(long)),
            Form::Fraction(_) | Form::Infinite => None,
        }
    }

    /// A numerator and a denominator, not in lowest terms; `None` for infinity.
    fn to_terms(&self) -> Option<(BigUint, BigUint)> {
        if let Form::Fraction(ratio) = &self.0 {
            return Some((ratio.numer().clone(), ratio.denom().clone()));
        }
        let decimal = self.to_long()?;
        Some((decimal.digits, power_of_ten(decimal.places)))
    }
}

impl From<u64> for Number {
    fn from(whole: u64) -> Self {
        Self::whole(whole.into())
    }
}

impl From<&Natural> for Number {
    fn from(natural: &Natural) -> Self {
        match natural {
            Natural::Small(whole) => Self::from(*whole),
            Natural::Big(whole) => Self::from_long_digits(BigUint::clone(whole), 0),
            Natural::Infinite => Self::INFINITY,
        }
    }
}

impl ShortDecimal {
    /// The digits at `places` places, which are at least its own; `None` if they do not fit.
    #[inline]
    fn digits_at(self, places: u64) -> Option<u128> {
        if places == self.places || self.digits == 0 {
            return Some(self.digits);
        }
        let shift = usize::try_from(places - self.places).ok()?;
        SHORT_POWERS_OF_TEN.get(shift)?.checked_mul(self.digits)
    }
}

impl LongDecimal {
    /// The digits at `places` places, which are at least its own.
    fn digits_at(self, places: u64) -> BigUint {
        self.digits * power_of_ten(places - self.places)
    }
}

fn power_of_ten(exponent: u64) -> BigUint {
    BigUint::from(10u8).pow(exponent)
}

fn ln_of(whole: &BigUint) -> f64 {
    // The two leading words hold more digits than a float does.
    let mut words = whole.iter_u64_digits();
    let mut leading = 0.0;
    for word in words.by_ref().rev().take(2) {
        leading = leading * (1u128 << 64) as f64 + word as f64;
    }
    leading.ln() + (64 * words.len()) as f64 * LN_2
}
