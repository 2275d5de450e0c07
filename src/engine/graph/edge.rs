//! An edge, and the ids that it is made of.

use crate::support::id::define_id;

/// The label of edges whose source gives none.
pub const DEFAULT_LABEL: &str = "edge";

define_id! {
    /// A node of one graph.
    pub struct NodeId;
}

define_id! {
    /// An edge label of one graph.
    pub struct LabelId;
}

/// An edge of one graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The node that it leaves.
    pub source: NodeId,
    /// The label that it carries.
    pub label: LabelId,
    /// The node that it enters.
    pub target: NodeId,
    /// Its weight, in units of the graph's decimal places.
    pub units: u64,
}
