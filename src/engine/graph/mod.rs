//! An immutable edge-labelled graph: sorted names, and label-sorted adjacency in both directions.
//!
//! Ids follow the byte order of the names. So every order that the engine derives from ids depends
//! on the graph alone, not on the order of its rows or on where they came from.

mod adjacency;
mod attributes;
mod builder;
mod bytes;
mod draft;
mod edge;
mod indexed;
mod interner;
mod names;
mod node_set;
mod packing;
mod pending_names;
mod prefixes;
mod resolution;
mod rows;
mod sorting;
mod term;
mod weights;

pub use adjacency::Adjacency;
pub use attributes::{
    Attributes, AttributesBuilder, Column, KIND_KEY, KeyId, NAME_KEY, Numbers, Texts,
};
pub use builder::Builder;
pub use bytes::Bytes;
pub use draft::{Draft, Record};
pub use edge::{DEFAULT_LABEL, Edge, LabelId, NodeId};
pub use indexed::{IdSpaces, IndexedGraph, Metadata};
pub use interner::NameInterner;
pub use names::{NameTable, Names};
pub use node_set::NodeSet;
pub use packing::Packing;
pub use prefixes::Prefixes;
pub use rows::AdjacencyRows;
pub use term::{RDF_TYPE, Role, Term, local_name, tail};
