//! Floats near products of weights, and how far they can be trusted.

use std::cmp::Ordering;

use crate::engine::dijkstra::RadixKey;

/// A float near a product of weights. As a cost, the greater is the cheaper.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct Estimate(f64);

/// How far apart two estimates must be for their products to be in the same order.
#[derive(Debug, Clone, Copy)]
pub struct Tolerance {
    /// A little less than 1: the ratio below which they are.
    ratio: f64,
}

impl Estimate {
    pub const ZERO: Self = Self(0.0);
    pub const ONE: Self = Self(1.0);

    /// The estimate that has this [`RadixKey`]. That of no label at all is zero.
    #[inline]
    pub fn from_key(key: u64) -> Self {
        Self(f64::from_bits(!key))
    }

    /// This times a weight of so many units, of the size `unit`. It is never the greater.
    #[inline]
    pub fn times(self, units: u32, unit: f64) -> Self {
        let weight = f64::from(units) * unit;
        // Unlike `f64::min`, this is one instruction.
        Self(self.0 * if weight < 1.0 { weight } else { 1.0 })
    }

    /// Whether one more edge might take it to where floats lose digits.
    #[inline]
    pub fn may_underflow(self) -> bool {
        self.0 < 1e-280
    }
}

impl RadixKey for Estimate {
    /// Floats that are not negative sort as their bits do.
    #[inline]
    fn key(&self) -> u64 {
        !self.0.to_bits()
    }
}

impl Tolerance {
    /// The tolerance for products of up to so many weights.
    ///
    /// Each weight brings three roundings, of half an epsilon each, to each of the two estimates.
    /// The rest is margin.
    #[inline]
    pub fn for_factors(count: usize) -> Self {
        Self {
            ratio: 1.0 - (count + 1) as f64 * 8.0 * f64::EPSILON,
        }
    }

    /// Whether the product near `a` is surely less than that near `b`.
    #[inline]
    pub fn is_less(self, a: Estimate, b: Estimate) -> bool {
        a.0 < b.0 * self.ratio
    }

    /// The order of the products near `a` and `b`; `None` if it is a near tie.
    #[inline]
    pub fn compare(self, a: Estimate, b: Estimate) -> Option<Ordering> {
        if self.is_less(a, b) {
            Some(Ordering::Less)
        } else if self.is_less(b, a) {
            Some(Ordering::Greater)
        } else {
            None
        }
    }
}
