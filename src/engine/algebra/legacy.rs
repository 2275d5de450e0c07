//! The closed enum of semirings, for the code that does not yet take any [`Algebra`].

use std::fmt;
use std::str::FromStr;

pub(crate) use crate::semirings::{
    boolean::Boolean, fuzzy::Fuzzy, multiplicity::Multiplicity, tropical::Tropical,
};
pub(crate) use crate::support::number::Natural;

use super::{Algebra, PackedCost, Reading, Scale, Weight};
use crate::engine::graph::IndexedGraph;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::text::suggestion;

/// One of the paper's four semirings, whose values are all whole numbers.
pub(crate) trait Paper: Algebra<Value: Ord> + Copy + Send + Sync {
    const SEMIRING: Semiring;

    fn to_natural(value: &Self::Value) -> Natural;
}

pub(crate) trait PaperCost: Paper + PackedCost {}
impl PaperCost for Tropical {}
impl PaperCost for Fuzzy {}

impl Paper for Boolean {
    const SEMIRING: Semiring = Semiring::Boolean;

    fn to_natural(value: &Self::Value) -> Natural {
        Natural::Small(u64::from(*value))
    }
}

impl Paper for Tropical {
    const SEMIRING: Semiring = Semiring::Tropical;

    fn to_natural(value: &Self::Value) -> Natural {
        Natural::from_units(*value)
    }
}

impl Paper for Fuzzy {
    const SEMIRING: Semiring = Semiring::Fuzzy;

    fn to_natural(value: &Self::Value) -> Natural {
        Natural::from_units(*value)
    }
}

impl Paper for Multiplicity {
    const SEMIRING: Semiring = Semiring::Multiplicity;

    fn to_natural(value: &Self::Value) -> Natural {
        value.clone()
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

    /// The other names that select it.
    pub(crate) fn aliases(self) -> &'static [&'static str] {
        match self {
            Self::Multiplicity => &["counting"],
            _ => &[],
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

impl IndexedGraph {
    pub fn reading(&self, semiring: Semiring, weights_on: bool) -> Result<Reading> {
        with_algebra!(semiring, A => self.reading_in::<A>(weights_on))
    }
}

impl Reading {
    pub fn new(semiring: Semiring, weights_on: bool, places: u8) -> Self {
        match weights_on {
            true => with_algebra!(semiring, A => Self::weighted::<A>(Scale::with_places(places))),
            false => Self::unweighted_in(semiring),
        }
    }

    pub fn natural_weight(self, value: Natural) -> Result<Weight> {
        match (self.semiring, &value) {
            (Semiring::Boolean, _) => Ok(Weight::from(value != Natural::ZERO)),
            (Semiring::Multiplicity, _) => self.weight::<Multiplicity>(&value),
            _ => self.weight::<Tropical>(&value.saturated()),
        }
    }
}
