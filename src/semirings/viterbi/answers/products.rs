//! The exact weights of a search's paths, multiplied out only when they are asked for.

use std::cmp::Ordering;
use std::mem::take;

use super::estimate::{Estimate, Tolerance};
use crate::engine::algebra::Scale;
use crate::support::decimal::MAX_PLACES;
use crate::support::id::define_id;
use crate::support::number::Number;

define_id! {
    /// One of the [`Products`]. Equal ids mean equal weights, though not the other way round.
    pub struct ProductId;
}

// A weight is at most 1, so its units fit in 32 bits.
const _: () = assert!(10u64.pow(MAX_PLACES as u32) <= u32::MAX as u64);

/// The weight of a path: that of all but its last edge, times that edge's.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Factors {
    pub prefix: ProductId,
    pub units: u32,
}

/// A tree of products, each of which is an earlier one times the weight of an edge.
pub struct Products {
    scale: Scale,
    units_of_one: u32,
    products: Vec<KeptProduct>,
    /// The steps of arithmetic that no budget has been charged with.
    effort: usize,
    /// Room for the products that wait for their prefixes to be multiplied out.
    waiting: Vec<ProductId>,
}

struct KeptProduct {
    factors: Factors,
    estimate: Estimate,
    /// How many weights other than 1 it is made of.
    length: u32,
    exact: Option<Number>,
}

impl ProductId {
    /// The weight of the empty path.
    pub const ONE: Self = Self::new(0);
}

impl Factors {
    /// The factors as one word, of which a large table is quick to make.
    #[inline]
    pub fn to_bits(self) -> u64 {
        u64::from(self.prefix.get()) << 32 | u64::from(self.units)
    }

    #[inline]
    pub fn from_bits(bits: u64) -> Self {
        Self {
            prefix: ProductId::new((bits >> 32) as u32),
            units: bits as u32,
        }
    }
}

impl Products {
    /// It holds only [`ProductId::ONE`].
    pub fn new(scale: Scale) -> Self {
        let units_of_one = scale.units_of_one() as u32;
        let one = KeptProduct {
            factors: Factors {
                prefix: ProductId::ONE,
                units: units_of_one,
            },
            estimate: Estimate::ONE,
            length: 0,
            exact: Some(Number::ONE),
        };
        Self {
            scale,
            units_of_one,
            products: vec![one],
            effort: 0,
            waiting: Vec::new(),
        }
    }

    /// Forgets all but [`ProductId::ONE`].
    pub fn clear(&mut self) {
        self.products.truncate(1);
    }

    /// Factors that come to 1.
    pub fn factors_of_one(&self) -> Factors {
        self.products[ProductId::ONE].factors
    }

    /// How many weights other than 1 a product is made of.
    #[inline]
    pub fn length(&self, id: ProductId) -> u32 {
        self.products[id].length
    }

    /// A float near a product.
    #[inline]
    pub fn estimate(&self, id: ProductId) -> Estimate {
        self.products[id].estimate
    }

    /// The steps of arithmetic since this was last asked.
    #[inline]
    pub fn take_effort(&mut self) -> usize {
        take(&mut self.effort)
    }

    /// The product of some factors. Where it is plainly an earlier one, it gets that one's id, so
    /// that the many ties among paths of equal weights need no arithmetic.
    #[inline]
    pub fn add(&mut self, factors: Factors, estimate: Estimate) -> ProductId {
        if factors.units == self.units_of_one {
            return factors.prefix;
        }
        if self
            .products
            .last()
            .is_none_or(|last| last.factors != factors)
        {
            self.products.push(KeptProduct {
                factors,
                estimate,
                length: self.length(factors.prefix) + 1,
                exact: None,
            });
        }
        ProductId::from_index(self.products.len() - 1)
    }

    /// The exact value of a product.
    pub fn exact(&mut self, id: ProductId) -> Number {
        let mut known = id;
        let mut value = loop {
            if let Some(value) = &self.products[known].exact {
                break value.clone();
            }
            self.waiting.push(known);
            known = self.products[known].factors.prefix;
        };

        while let Some(next) = self.waiting.pop() {
            value = self.times(&value, self.products[next].factors.units);
            self.products[next].exact = Some(value.clone());
        }
        value
    }

    /// The exact order of two products.
    #[inline]
    pub fn compare(&mut self, a: ProductId, b: ProductId, tolerance: Tolerance) -> Ordering {
        if a == b {
            return Ordering::Equal;
        }
        match tolerance.compare(self.estimate(a), self.estimate(b)) {
            Some(order) => order,
            None => self.exact(a).cmp(&self.exact(b)),
        }
    }

    /// The exact order of what two pairs of factors come to.
    #[inline]
    pub fn compare_factors(&mut self, a: Factors, b: Factors) -> Ordering {
        if a.prefix == b.prefix {
            return a.units.cmp(&b.units);
        }
        self.multiply(a).cmp(&self.multiply(b))
    }

    fn multiply(&mut self, factors: Factors) -> Number {
        let prefix = self.exact(factors.prefix);
        self.times(&prefix, factors.units)
    }

    fn times(&mut self, value: &Number, units: u32) -> Number {
        self.effort += value.effort();
        value * &self.scale.edge(units.into()).number()
    }
}
