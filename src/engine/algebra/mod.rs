//! The four semirings of the paper behind one trait.

mod boolean;
mod fuzzy;
mod multiplicity;
mod tropical;
mod weight;

use std::fmt::{self, Debug};
use std::hash::Hash;
use std::str::FromStr;

pub(crate) use crate::support::number::Natural;
pub(crate) use boolean::Boolean;
pub(crate) use fuzzy::Fuzzy;
pub(crate) use multiplicity::Multiplicity;
pub(crate) use tropical::Tropical;
pub use weight::Weight;

use crate::support::decimal::INFINITE;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

/// The operations of a semiring. The `Ord` of its values is numeric, whichever end is stronger.
pub(crate) trait Algebra: Copy + Send + Sync + 'static {
    type Value: Clone + Ord + Hash + Debug + Send + Sync;

    const SEMIRING: Semiring;

    fn zero() -> Self::Value;
    fn one() -> Self::Value;
    fn plus(a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn times(a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// The value of an edge that weighs `units`.
    fn edge(units: u64) -> Self::Value;
    fn to_natural(value: &Self::Value) -> Natural;

    /// Whether `a` is the same as `b` or stronger.
    fn no_worse(a: &Self::Value, b: &Self::Value) -> bool {
        if Self::SEMIRING.smaller_is_stronger() {
            a <= b
        } else {
            a >= b
        }
    }
}

/// A semiring whose plus is `min` and whose times never lowers a value, so Dijkstra's method applies.
pub(crate) trait Cost: Algebra<Value = u64> {
    /// Times, for two finite values.
    #[inline]
    fn extend(cost: u64, units: u64) -> u64 {
        Self::times(&cost, &units)
    }
}

/// Runs `$body` with `$algebra` standing for the [`Algebra`] of a [`Semiring`].
macro_rules! with_algebra {
    ($semiring:expr, $algebra:ident => $body:expr) => {
        match $semiring {
            $crate::engine::algebra::Semiring::Boolean => {
                type $algebra = $crate::engine::algebra::Boolean;
                $body
            }
            $crate::engine::algebra::Semiring::Tropical => {
                type $algebra = $crate::engine::algebra::Tropical;
                $body
            }
            $crate::engine::algebra::Semiring::Fuzzy => {
                type $algebra = $crate::engine::algebra::Fuzzy;
                $body
            }
            $crate::engine::algebra::Semiring::Multiplicity => {
                type $algebra = $crate::engine::algebra::Multiplicity;
                $body
            }
        }
    };
}
pub(crate) use with_algebra;

/// How edge weights combine along a path and across paths.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Semiring {
    /// Is there a path?
    #[default]
    Boolean,
    /// The cost of the cheapest path.
    Tropical,
    /// The lowest clearance: the least, over the paths, of a path's greatest weight.
    Fuzzy,
    /// The number of paths, an edge of weight n counting n times.
    Multiplicity,
}

impl Semiring {
    pub(crate) const ALL: [Self; 4] = [
        Self::Boolean,
        Self::Tropical,
        Self::Fuzzy,
        Self::Multiplicity,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Boolean => "boolean",
            Self::Tropical => "tropical",
            Self::Fuzzy => "fuzzy",
            Self::Multiplicity => "multiplicity",
        }
    }

    /// What the weight of a pair stands for.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Boolean => "whether there is a path",
            Self::Tropical => "the cost of the cheapest path",
            Self::Fuzzy => "the lowest clearance, or shortest longest leg, of any path",
            Self::Multiplicity => "the number of paths",
        }
    }

    /// Such semirings also list their words by weight.
    pub(crate) const fn smaller_is_stronger(self) -> bool {
        matches!(self, Self::Tropical | Self::Fuzzy)
    }

    /// Whether x + x = x, so that an ambiguous query automaton does no harm.
    pub(crate) fn is_idempotent(self) -> bool {
        self != Self::Multiplicity
    }

    pub(crate) fn zero(self) -> Natural {
        with_algebra!(self, A => A::to_natural(&A::zero()))
    }

    pub(crate) fn no_worse(self, a: &Natural, b: &Natural) -> bool {
        if self.smaller_is_stronger() {
            a <= b
        } else {
            a >= b
        }
    }
}

impl fmt::Display for Semiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Semiring {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = if name.eq_ignore_ascii_case("counting") {
            "multiplicity"
        } else {
            name
        };
        Self::ALL
            .into_iter()
            .find(|semiring| semiring.name().eq_ignore_ascii_case(known))
            .ok_or_else(|| {
                let names = Self::ALL.map(Self::name);
                let near = suggestion(name, names.into_iter().chain(["counting"]));
                ErrorKind::Name.error(format!(
                    "`{name}` is not one of the semirings ({}){near}",
                    names.join(", ")
                ))
            })
    }
}

/// How the weights stored in a graph are read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Reading {
    pub semiring: Semiring,
    /// False when every edge weighs 1.
    pub weighted: bool,
    /// The decimal places of one unit.
    pub places: u8,
}

impl Reading {
    pub fn new(semiring: Semiring, weights_on: bool, graph_places: u8) -> Self {
        let weighted = weights_on && semiring != Semiring::Boolean;
        Self {
            semiring,
            weighted,
            places: if weighted { graph_places } else { 0 },
        }
    }

    /// The units of an edge, or `None` if it weighs the semiring's zero and so is absent.
    #[inline]
    pub fn edge(self, stored: u64) -> Option<u64> {
        let absent = if self.semiring == Semiring::Multiplicity {
            0
        } else {
            INFINITE
        };
        if self.weighted {
            (stored != absent).then_some(stored)
        } else {
            Some(1)
        }
    }

    pub fn weight(self, value: Natural) -> Result<Weight> {
        Weight::new(self, value)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn check_laws<A: Algebra>(units: [u64; 3]) {
        let [a, b, c] = units.map(|x| if x == 7 { A::zero() } else { A::edge(x) });
        let (plus, times) = (A::plus, A::times);
        assert_eq!(plus(&a, &b), plus(&b, &a));
        assert_eq!(plus(&plus(&a, &b), &c), plus(&a, &plus(&b, &c)));
        assert_eq!(times(&times(&a, &b), &c), times(&a, &times(&b, &c)));
        assert_eq!(
            times(&plus(&a, &b), &c),
            plus(&times(&a, &c), &times(&b, &c))
        );
        assert_eq!(
            times(&c, &plus(&a, &b)),
            plus(&times(&c, &a), &times(&c, &b))
        );
        assert_eq!(plus(&a, &A::zero()), a);
        assert_eq!(times(&a, &A::one()), a);
        assert_eq!(times(&a, &A::zero()), A::zero());
        assert!(A::no_worse(&plus(&a, &b), &a) && A::no_worse(&a, &A::zero()));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]
        #[test]
        fn the_semiring_laws_hold(units in proptest::array::uniform3(prop_oneof![0..9u64, 0..u64::MAX - 1])) {
            for semiring in Semiring::ALL {
                with_algebra!(semiring, A => check_laws::<A>(units));
            }
        }
    }
}
