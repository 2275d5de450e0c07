//! What a semiring is to the engine, and how a graph's weights are read in one.

mod contract;
mod cost;
mod domain;
mod legacy;
mod reading;
mod scale;
mod weight;

pub use contract::Algebra;
pub use cost::{Cost, PackedCost, Strongest};
pub use domain::Domain;
pub use legacy::Semiring;
pub(crate) use legacy::{
    Boolean, Fuzzy, Multiplicity, Natural, Paper, PaperCost, Tropical, with_algebra,
};
pub use reading::Reading;
pub use scale::{EdgeWeight, Scale};
pub use weight::Weight;
