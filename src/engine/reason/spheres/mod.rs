//! Slicing a reason language by weight: spheres, stripes and bounds.
//!
//! No method does this in every semiring. An instance supplies the [`Spheres`] hooks, and the
//! searches here do the rest.

mod boundedness;
mod bounds;
mod diagram;
mod hooks;
mod pattern;
mod stripes;
mod sublanguage;
mod upper_bounds;

pub use boundedness::{BoundProof, Boundedness, boundedness, climb};
pub use bounds::{Bounds, Position, Radius, SphereKind};
pub use diagram::{Construction, Diagram, LITERAL_STEPS, StateNamer, diagram};
pub use hooks::Spheres;
pub use pattern::{Lasso, Pattern};
pub use stripes::{StripeListing, stripes};
pub use sublanguage::{Sublanguage, WeighedWord, list_all};
pub use upper_bounds::UpperBounds;
