//! The numeric order.

use std::cmp::Ordering;

use super::{Form, Number, ShortDecimal};

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Form::Short(a), Form::Short(b)) => compare_short(*a, *b),
            _ => compare_long(self, other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[inline]
fn compare_short(a: ShortDecimal, b: ShortDecimal) -> Ordering {
    // Only the one with fewer places is widened, so digits that no longer fit are the greater.
    let places = a.places.max(b.places);
    match (a.digits_at(places), b.digits_at(places)) {
        (Some(a), Some(b)) => a.cmp(&b),
        (None, _) => Ordering::Greater,
        (_, None) => Ordering::Less,
    }
}

fn compare_long(a: &Number, b: &Number) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }

    // Logarithms settle all but near ties, without multiplying anything out.
    let ln_a = a.ln();
    let ln_b = b.ln();
    let is_extreme = ln_a.is_infinite() || ln_b.is_infinite();
    if is_extreme || (ln_a - ln_b).abs() > error_of_ln(a) + error_of_ln(b) {
        return ln_a.total_cmp(&ln_b);
    }

    if let (Some(a), Some(b)) = (a.to_long(), b.to_long()) {
        let places = a.places.max(b.places);
        return a.digits_at(places).cmp(&b.digits_at(places));
    }
    match (a.to_terms(), b.to_terms()) {
        (Some((above_a, below_a)), Some((above_b, below_b))) => {
            (above_a * below_b).cmp(&(above_b * below_a))
        }
        _ => a.is_infinite().cmp(&b.is_infinite()),
    }
}

/// A generous bound on how far [`Number::ln`] is off. It is a difference of two logarithms, each
/// right to some 15 digits and no greater than three times the length counted here.
fn error_of_ln(number: &Number) -> f64 {
    let length = match &number.0 {
        Form::Short(short) => 128 + short.places,
        Form::Long(long) => long.digits.bits() + long.places,
        Form::Fraction(ratio) => 64 + ratio.numer().bits() + ratio.denom().bits(),
        Form::Infinite => 0,
    };
    length as f64 * 1e-13
}
