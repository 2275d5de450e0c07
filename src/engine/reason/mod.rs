//! What a pair's product says about its reasons: words, spheres, bounds, paths and edges.

mod counting;
mod dead_end;
mod description;
mod dfa;
mod how;
mod lineage;
mod listing;
mod paths;
mod spheres;
mod tally;
#[cfg(test)]
pub mod tests;

pub use dead_end::dead_end;
pub use description::{Description, describe_all};
pub use dfa::{AllWords, LazyDfa, ListingKey, Shadowing};
pub use how::{MAX_EDGES_IN_HOW, provenance};
pub use lineage::{MarkedEdge, UsedEdge, lineage};
pub use listing::{ListWords, Listing, Veto, list, list_in_generic_order};
pub use paths::{PathFilter, PathKind, PathLanguage, RunListing};
pub use spheres::*;
pub use tally::Tally;
