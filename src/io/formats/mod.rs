//! The readers of graph formats, a file each.

pub mod detection;
pub mod graphml;
pub mod rdf;
pub mod sif;
