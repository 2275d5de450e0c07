//! The graph that queries run on.

use std::collections::BTreeMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Adjacency, Attributes, Edge, LabelId, NameTable, Names, NodeId, Prefixes, Role};
use crate::support::decimal::Decimal;
use crate::support::text::{spell_label, spell_node};

/// A graph that never changes, with its edges indexed from both ends.
#[derive(Debug)]
pub struct IndexedGraph {
    /// Unique in the process: what is cached under it can never be stale.
    pub version: u64,
    /// The ids of the nodes as text, with or without edges.
    pub nodes: Names<NodeId>,
    /// The names of the labels that some edge carries.
    pub labels: Names<LabelId>,
    /// The edges by source.
    pub forward: Adjacency,
    /// The edges by target.
    pub backward: Adjacency,
    /// The names, kinds and other attributes of the nodes.
    pub attributes: Attributes,
    /// All else that is known of the graph.
    pub metadata: Metadata,
    pub(super) greatest_finite_units: OnceLock<u64>,
}

/// What is known of a graph besides its names and edges.
#[derive(Debug, Clone, Default)]
pub struct Metadata {
    /// The fewest decimal places that hold every weight.
    pub places: u8,
    /// Whether some edge weighs `inf`.
    pub has_infinite_weight: bool,
    /// Whether equal rows stay parallel edges.
    pub keeps_duplicates: bool,
    /// The prefixes that the graph's source declared.
    pub prefixes: Prefixes,
    /// Other spellings that the graph's source takes for a node's name, each with that name.
    pub synonyms: BTreeMap<String, String>,
    /// How the ids show the spaces that the graph's sources put them in.
    pub id_spaces: IdSpaces,
}

/// Whether ids have their space before them, as in `Baker:2`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum IdSpaces {
    /// No source has named a space.
    #[default]
    Unknown,
    /// All ids are of this space, and none shows it.
    Only(String),
    /// Each id that has a space shows it.
    Prefixed,
    /// The same, but for this space, whose ids are mixed with those of none.
    PrefixedExcept(String),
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
    /// A graph with a fresh version and no attributes, from parts that are known to fit together.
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
            attributes: Attributes::default(),
            metadata,
            greatest_finite_units: OnceLock::new(),
        }
    }

    /// The names of the nodes or of the labels, for code that treats both alike.
    pub fn names(&self, role: Role) -> &NameTable {
        match role {
            Role::Node => &self.nodes,
            Role::Label => &self.labels,
        }
    }

    /// How many edges there are, parallel ones included.
    pub fn edge_count(&self) -> usize {
        self.forward.rows().edge_count()
    }

    /// The edges that leave `source`, by label, target and weight.
    pub fn edges_from(&self, source: NodeId) -> impl Iterator<Item = Edge> + '_ {
        let rows = self.forward.rows();
        rows.of(source).map(move |at| Edge {
            source,
            label: rows.label(at),
            target: rows.node(at),
            units: rows.units(at),
        })
    }

    /// The edges that enter `target`, by label, source and weight.
    pub fn edges_to(&self, target: NodeId) -> impl Iterator<Item = Edge> + '_ {
        let rows = self.backward.rows();
        rows.of(target).map(move |at| Edge {
            source: rows.node(at),
            label: rows.label(at),
            target,
            units: rows.units(at),
        })
    }

    /// All edges, by source, label, target and weight.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        NodeId::all(self.nodes.len()).flat_map(|source| self.edges_from(source))
    }

    /// The weight of one of this graph's edges, as its source wrote it.
    pub fn weight(&self, edge: Edge) -> Decimal {
        Decimal::new(edge.units, self.metadata.places)
    }

    /// The edge's source, label and target as they must be typed.
    pub fn spell(&self, edge: Edge) -> String {
        let source = spell_node(self.nodes.get(edge.source));
        let label = spell_label(self.labels.get(edge.label));
        let target = spell_node(self.nodes.get(edge.target));
        format!("{source} {label} {target}")
    }

    /// The bytes of the edges in both directions, without the names.
    pub fn edge_bytes(&self) -> usize {
        self.forward.size() + self.backward.size()
    }

    /// The bytes of the names of the nodes and the labels.
    pub fn name_bytes(&self) -> usize {
        self.nodes.size() + self.labels.size()
    }
}
