//! Sums, products, differences and quotients, each in the cheapest form that holds its operands.

use std::ops::{Add, Mul};

use super::{Form, Number, ShortDecimal};

impl Add for &Number {
    type Output = Number;

    #[inline]
    fn add(self, other: Self) -> Number {
        if let (Form::Short(a), Form::Short(b)) = (&self.0, &other.0)
            && let Some(sum) = short_sum(*a, *b)
        {
            return sum;
        }
        long_sum(self, other)
    }
}

/// Zero times infinity is zero, as it must be in a semiring.
impl Mul for &Number {
    type Output = Number;

    #[inline]
    fn mul(self, other: Self) -> Number {
        if let (Form::Short(a), Form::Short(b)) = (&self.0, &other.0)
            && let Some(digits) = a.digits.checked_mul(b.digits)
        {
            return Number::from_digits(digits, a.places + b.places);
        }
        long_product(self, other)
    }
}

impl Number {
    /// The difference; `None` if `other` is greater or infinite.
    pub fn checked_sub(&self, other: &Self) -> Option<Self> {
        if other > self || other.is_infinite() {
            return None;
        }
        if let (Some(a), Some(b)) = (self.to_long(), other.to_long()) {
            let places = a.places.max(b.places);
            let digits = a.digits_at(places) - b.digits_at(places);
            return Some(Self::from_long_digits(digits, places));
        }
        Some(match (self.to_ratio(), other.to_ratio()) {
            (Some(a), Some(b)) => Self::from_ratio(a - b),
            _ => Self::INFINITY,
        })
    }

    /// The quotient; `None` if `other` is zero or infinite.
    pub fn checked_div(&self, other: &Self) -> Option<Self> {
        if *other == Self::ZERO {
            return None;
        }
        let divisor = other.to_ratio()?;
        Some(match self.to_ratio() {
            Some(dividend) => Self::from_ratio(dividend / divisor),
            None => Self::INFINITY,
        })
    }
}

#[inline]
fn short_sum(a: ShortDecimal, b: ShortDecimal) -> Option<Number> {
    let places = a.places.max(b.places);
    let digits = a.digits_at(places)?.checked_add(b.digits_at(places)?)?;
    Some(Number::from_digits(digits, places))
}

fn long_sum(a: &Number, b: &Number) -> Number {
    if a.is_infinite() || b.is_infinite() {
        return Number::INFINITY;
    }
    if let (Some(a), Some(b)) = (a.to_long(), b.to_long()) {
        let places = a.places.max(b.places);
        return Number::from_long_digits(a.digits_at(places) + b.digits_at(places), places);
    }
    match (a.to_ratio(), b.to_ratio()) {
        (Some(a), Some(b)) => Number::from_ratio(a + b),
        _ => Number::INFINITY,
    }
}

fn long_product(a: &Number, b: &Number) -> Number {
    match (&a.0, &b.0) {
        _ if *a == Number::ZERO || *b == Number::ZERO => return Number::ZERO,
        _ if *a == Number::ONE => return b.clone(),
        _ if *b == Number::ONE => return a.clone(),
        // A long product and one more edge: the step that a search takes again and again.
        (Form::Long(long), Form::Short(short)) | (Form::Short(short), Form::Long(long)) => {
            let digits = &long.digits * { short.digits };
            return Number::from_long_digits(digits, long.places + short.places);
        }
        _ => {}
    }
    if let (Some(a), Some(b)) = (a.to_long(), b.to_long()) {
        return Number::from_long_digits(a.digits * b.digits, a.places + b.places);
    }
    match (a.to_ratio(), b.to_ratio()) {
        (Some(a), Some(b)) => Number::from_ratio(a * b),
        _ => Number::INFINITY,
    }
}
