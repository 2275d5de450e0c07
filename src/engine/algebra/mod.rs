//! What a semiring is to the engine, and how a graph's weights are read in one.

mod contract;
mod cost;
mod domain;
mod presence;
mod reading;
mod scale;
mod weight;

pub use contract::Algebra;
pub use cost::{Cost, PackedCost, Strongest};
pub use domain::Domain;
pub use presence::Presence;
pub use reading::Reading;
pub use scale::{EdgeWeight, Scale};
pub use weight::Weight;
