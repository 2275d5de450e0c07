//! The words whose weight lies between two bounds, as a deterministic automaton built on demand.
//!
//! Its states are weight vectors of the product, *clipped* so that only finitely many occur.
//! Spheres and stripes are bands; so is the whole language.

mod clearances;
mod costs;
mod counts;
mod detours;
mod support;

pub use clearances::Clearances;
pub use costs::Costs;
pub use counts::Counts;
pub use support::Support;

use crate::engine::algebra::{Algebra, Natural, Paper};
use crate::engine::automaton::{Automaton, Entry, Vector};

/// Inclusive, in units. `most` is infinite for an outer sphere.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bounds {
    pub least: Natural,
    pub most: Natural,
}

impl Bounds {
    pub const ALL: Self = Self {
        least: Natural::ZERO,
        most: Natural::Infinite,
    };

    pub fn at_most(most: Natural) -> Self {
        Self { most, ..Self::ALL }
    }

    pub fn at_least(least: Natural) -> Self {
        Self { least, ..Self::ALL }
    }

    pub fn exactly(weight: Natural) -> Self {
        Self {
            least: weight.clone(),
            most: weight,
        }
    }

    pub fn contains(&self, weight: &Natural) -> bool {
        (&self.least..=&self.most).contains(&weight)
    }

    pub fn is_open(&self) -> bool {
        self.most == Natural::Infinite
    }
}

/// Words are listed by this: their weight where that orders them (else 0), then their length.
pub type Key = (u64, u32);

/// When one prefix makes another needless. With a lower bound on cost, a prefix that reaches fewer
/// states, none more cheaply, keeps in the band every ending that the other keeps through a shared state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shadowing {
    Never,
    /// The shared state may have any weight, since there is no upper bound to break.
    ByState,
    ByStateAndWeight,
}

pub trait Band {
    type Algebra: Paper;

    fn automaton(&self) -> &Automaton;

    /// Forgets what cannot affect whether, and where in the order, an extension lies in the band.
    fn clip(&self, vector: &mut Vector<Self::Algebra>);

    /// The first part of the key of a word with this clipped value; `None` outside the band.
    fn rank(&self, value: &<Self::Algebra as Algebra>::Value) -> Option<u64>;

    /// A lower bound on the rank and the further letters of any extension in the band through
    /// these entries; `None` if there is no such extension.
    fn estimate(&self, entries: &[Entry<Self::Algebra>]) -> Option<Key>;

    fn shadowing(&self) -> Shadowing {
        Shadowing::Never
    }
}

/// Runs `$body` with `$band` as the band of `$bounds`, in no order of weight. The bounds must be normalized.
macro_rules! with_band {
    ($automaton:expr, $bounds:expr, $budget:expr, $band:ident => $body:expr) => {{
        use $crate::engine::algebra::Semiring;
        use $crate::engine::reason::band::{Bounds, Clearances, Costs, Counts, Support};
        match $automaton.semiring() {
            Semiring::Tropical if *$bounds != Bounds::ALL => {
                let $band = Costs::new($automaton, $bounds, $budget)?;
                $body
            }
            Semiring::Fuzzy if *$bounds != Bounds::ALL => {
                let $band = Clearances::new($automaton, $bounds, $budget)?;
                $body
            }
            Semiring::Multiplicity if *$bounds != Bounds::ALL => {
                let $band = Counts::new($automaton, $bounds, $budget)?;
                $body
            }
            _ => {
                let $band = Support::new($automaton, $budget)?;
                $body
            }
        }
    }};
}
pub(super) use with_band;
