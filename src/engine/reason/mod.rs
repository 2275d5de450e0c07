//! What a pair's product says about its reasons: words, spheres, bounds, paths and edges.

mod band;
mod bounded;
mod census;
mod dead_end;
mod how;
mod lineage;
mod listing;
mod literal;
mod paths;
mod prefix_tree;
mod sphere;
mod stripes;
#[cfg(test)]
mod tests;

pub use band::Bounds;
pub use bounded::{Boundedness, Pattern, boundedness};
pub use census::Count;
pub use dead_end::dead_end;
pub use how::{MAX_EDGES_IN_HOW, provenance};
pub use lineage::{UsedEdge, lineage};
pub use literal::{Construction, Diagram, mask, sphere_construction};
pub use paths::paths;
pub use sphere::Sphere;
pub use stripes::stripes;
