//! Looking at a graph: its nodes, labels, edges and prefixes.

use std::cmp::Reverse;
use std::fmt;
use std::ops::RangeInclusive;

use super::{Context, Graph, Limits, Prefixes, Spelling, Term, Weight};

use crate::engine::graph::{self, IndexedGraph, NAME_KEY, NodeId, NodeSet};
use crate::support::decimal::Decimal;
use crate::support::error::Result;

/// A node of a graph.
#[derive(Clone, Copy)]
pub struct Node<'g> {
    pub(super) graph: &'g IndexedGraph,
    pub(super) id: NodeId,
}

/// An edge of a graph.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge<'g> {
    /// The node that it leaves.
    pub source: &'g str,
    /// Its label.
    pub label: &'g str,
    /// The node that it enters.
    pub target: &'g str,
    /// Its weight. In the result of a question, this is the weight as that question reads it.
    pub weight: Weight,
}

/// A label, and how often it occurs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelUse<'g> {
    /// The label.
    pub label: &'g str,
    /// The number of edges that carry it.
    pub edges: u64,
}

impl Graph {
    /// The nodes, in the byte order of their ids.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> {
        let graph = &*self.0;
        NodeId::all(graph.nodes.len()).map(move |id| Node { graph, id })
    }

    /// The node with that id, or else the only one with that name. An IRI may also be given by a
    /// prefix or by its local name alone.
    pub fn node(&self, name: &str) -> Result<Node<'_>> {
        self.typed_node(&Term::bare(name), &self.0.metadata.prefixes)
    }

    /// The nodes whose name or id contains `text` in any case. An IRI also counts as shortened by
    /// its prefix.
    pub fn nodes_containing(&self, text: &str, context: &Context) -> Result<Vec<Node<'_>>> {
        let budget = context.limits.budget();
        let prefixes = context.prefixes_for(&self.0);
        let wanted = text.to_lowercase();
        let matches = |name: &str| name.to_lowercase().contains(&wanted);

        let by_name = match self.0.attributes.column(NAME_KEY) {
            Some(names) => names.nodes_where(self.node_count(), &mut |name| matches(name)),
            None => NodeSet::empty(self.node_count()),
        };

        let mut found = Vec::new();
        for node in self.nodes() {
            budget.spend(8)?;
            let id = node.id();
            if by_name.contains(node.id) || matches(id) || matches(&prefixes.shorten(id)) {
                found.push(node);
            }
        }
        Ok(found)
    }

    /// The labels, in byte order.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.labels.iter()
    }

    /// Whether `name` is a label, exactly as written.
    pub fn has_label(&self, name: &str) -> bool {
        self.0.labels.find(name).is_some()
    }

    /// The labels with their numbers of edges, the commonest first. It reads every edge.
    pub fn label_uses(&self, limits: &Limits) -> Result<Vec<LabelUse<'_>>> {
        let budget = limits.budget();
        let mut uses: Vec<_> = self
            .labels()
            .map(|label| LabelUse { label, edges: 0 })
            .collect();

        for edge in self.0.edges() {
            budget.spend(1)?;
            uses[edge.label].edges += 1;
        }
        uses.sort_by_key(|label| Reverse(label.edges));
        Ok(uses)
    }

    /// The edges, by source, label, target and weight.
    pub fn edges(&self) -> impl Iterator<Item = Edge<'_>> {
        self.0.edges().map(|edge| Edge::stored(&self.0, edge))
    }

    /// The least and the greatest weight of an edge; `None` with no edges. It reads every edge.
    pub fn weight_range(&self) -> Option<RangeInclusive<Weight>> {
        let mut all_units = self.0.edges().map(|edge| edge.units);
        let first = all_units.next()?;
        let (least, most) = all_units.fold((first, first), |(least, most), units| {
            (least.min(units), most.max(units))
        });
        Some(stored_weight(&self.0, least)..=stored_weight(&self.0, most))
    }

    /// The RDF prefixes that came with the graph, each with its IRI.
    pub fn prefixes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.metadata.prefixes.iter()
    }

    /// [`Self::node`] for a typed name.
    pub(crate) fn typed_node(&self, name: &Term, prefixes: &Prefixes) -> Result<Node<'_>> {
        let graph = &*self.0;
        let id = graph.node(name, prefixes)?;
        Ok(Node { graph, id })
    }

    /// How this graph's names are written in a context.
    pub(crate) fn spelling(&self, context: &Context) -> Spelling {
        Spelling {
            prefixes: context.prefixes_for(&self.0),
            shortens: context.short_names,
            named: self.has_names().then(|| self.clone()),
        }
    }
}

impl<'g> Node<'g> {
    /// Its id, in full.
    pub fn id(self) -> &'g str {
        self.graph.nodes.get(self.id)
    }

    /// The number of edges that leave it.
    pub fn out_degree(self) -> usize {
        self.graph.forward.rows().of(self.id).len()
    }

    /// The number of edges that enter it.
    pub fn in_degree(self) -> usize {
        self.graph.backward.rows().of(self.id).len()
    }

    /// The edges that leave it, and then the others that enter it.
    pub fn edges(self) -> impl Iterator<Item = Edge<'g>> {
        self.stored_edges()
            .map(move |edge| Edge::stored(self.graph, edge))
    }

    /// The number of [`Self::edges`], in which a loop counts once.
    pub fn edge_count(self) -> usize {
        self.stored_edges().count()
    }

    fn stored_edges(self) -> impl Iterator<Item = graph::Edge> {
        let entering = self.graph.edges_to(self.id);
        let from_others = entering.filter(move |edge| edge.source != self.id);
        self.graph.edges_from(self.id).chain(from_others)
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Node").field(&self.id()).finish()
    }
}

impl<'g> Edge<'g> {
    fn stored(graph: &'g IndexedGraph, edge: graph::Edge) -> Self {
        Self {
            source: graph.nodes.get(edge.source),
            label: graph.labels.get(edge.label),
            target: graph.nodes.get(edge.target),
            weight: stored_weight(graph, edge.units),
        }
    }
}

fn stored_weight(graph: &IndexedGraph, units: u64) -> Weight {
    Weight::of_decimal(Decimal::new(units, graph.metadata.places))
}
