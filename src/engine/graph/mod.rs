//! An immutable edge-labelled graph: sorted names, and label-sorted adjacency in both directions.
//!
//! Ids follow the byte order of the names. So every order that the engine derives from ids depends on
//! the graph alone, not on the order of its rows or on where they came from.

mod adjacency;
mod builder;
mod bytes;
mod draft;
mod interner;
mod names;
mod terms;

use std::sync::atomic::{AtomicU64, Ordering};

pub use adjacency::{Adjacency, AdjacencyRows, Packing};
pub use builder::Builder;
pub use bytes::Bytes;
pub use draft::Draft;
pub use interner::NameInterner;
pub use names::{NameTable, Names};
pub use terms::{Prefixes, Role, Term, local_name};

use crate::engine::algebra::{Reading, Semiring};
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::{ErrorKind, Remedy, Result};
use crate::support::id::define_id;
use crate::support::text::{spell_label, spell_node};

define_id! {
    /// A node of one graph.
    pub struct NodeId;
}

define_id! {
    /// An edge label of one graph.
    pub struct LabelId;
}

/// The label of edges whose source gives none.
pub const DEFAULT_LABEL: &str = "edge";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub source: NodeId,
    pub label: LabelId,
    pub target: NodeId,
    /// In units of the graph's decimal places.
    pub units: u64,
}

#[derive(Debug)]
pub struct IndexedGraph {
    /// Unique in the process: what is cached under it can never be stale.
    pub version: u64,
    pub nodes: Names<NodeId>,
    pub labels: Names<LabelId>,
    pub forward: Adjacency,
    pub backward: Adjacency,
    pub metadata: Metadata,
}

/// What is known of a graph besides its names and edges.
#[derive(Debug, Clone, Default)]
pub struct Metadata {
    /// The fewest decimal places that hold every weight.
    pub places: u8,
    pub has_infinite_weight: bool,
    /// Whether equal rows stay parallel edges.
    pub keeps_duplicates: bool,
    pub prefixes: Prefixes,
}

impl Default for IndexedGraph {
    fn default() -> Self {
        Self::assemble(
            Names::default(),
            Names::default(),
            [Adjacency::default(), Adjacency::default()],
            Metadata::default(),
        )
    }
}

impl IndexedGraph {
    pub fn assemble(
        nodes: Names<NodeId>,
        labels: Names<LabelId>,
        [forward, backward]: [Adjacency; 2],
        metadata: Metadata,
    ) -> Self {
        static VERSIONS: AtomicU64 = AtomicU64::new(0);
        Self {
            version: VERSIONS.fetch_add(1, Ordering::Relaxed),
            nodes,
            labels,
            forward,
            backward,
            metadata,
        }
    }

    pub fn edge_count(&self) -> usize {
        self.forward.rows().edge_count()
    }

    pub fn edges_from(&self, source: NodeId) -> impl Iterator<Item = Edge> + '_ {
        let rows = self.forward.rows();
        rows.of(source).map(move |at| Edge {
            source,
            label: rows.label(at),
            target: rows.node(at),
            units: rows.units(at),
        })
    }

    pub fn edges_to(&self, target: NodeId) -> impl Iterator<Item = Edge> + '_ {
        let rows = self.backward.rows();
        rows.of(target).map(move |at| Edge {
            source: rows.node(at),
            label: rows.label(at),
            target,
            units: rows.units(at),
        })
    }

    /// By source, label, target and weight.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        NodeId::all(self.nodes.len()).flat_map(|source| self.edges_from(source))
    }

    pub fn weight(&self, edge: Edge) -> Decimal {
        Decimal::new(edge.units, self.metadata.places)
    }

    /// How `semiring` reads this graph; an error if it cannot.
    pub fn reading(&self, semiring: Semiring, weights_on: bool) -> Result<Reading> {
        let reading = Reading::new(semiring, weights_on, self.metadata.places);
        let all_whole = self.metadata.places == 0 && !self.metadata.has_infinite_weight;
        if semiring == Semiring::Multiplicity && weights_on && !all_whole {
            let unfit = self
                .edges()
                .find(|&edge| edge.units == INFINITE || self.weight(edge).places > 0);
            let example = unfit.map_or("an edge has another".into(), |edge| {
                format!(
                    "the edge `{}` weighs {}",
                    self.spell(edge),
                    self.weight(edge)
                )
            });
            return Err(ErrorKind::Weight
                .error(format!(
                    "multiplicity takes whole, finite weights, but {example}"
                ))
                .with_remedy(Remedy::IgnoreWeights));
        }
        Ok(reading)
    }

    fn spell(&self, edge: Edge) -> String {
        let (source, target) = (self.nodes.get(edge.source), self.nodes.get(edge.target));
        format!(
            "{} {} {}",
            spell_node(source),
            spell_label(self.labels.get(edge.label)),
            spell_node(target)
        )
    }

    /// The bytes of the edges in both directions, without the names.
    pub fn edge_bytes(&self) -> usize {
        self.forward.size() + self.backward.size()
    }

    pub fn name_bytes(&self) -> usize {
        self.nodes.size() + self.labels.size()
    }
}
