//! A graph under edit.
//!
//! Edits are noted one by one and indexed together when the graph is next read. Nothing shows when
//! that happens: a draft finds names and admits weights as the graph would with all edits indexed.

mod nodes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use nodes::NodeEdits;
pub use nodes::Record;

use super::pending_names::PendingNames;
use super::resolution::Lookup;
use super::{
    Builder, Edge, IndexedGraph, LabelId, Metadata, NameInterner, NameTable, NodeId, Prefixes,
    Role, Term,
};
use crate::support::budget::Budget;
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::Result;

/// An indexed graph, and the edits made to it since.
#[derive(Debug, Clone, Default)]
pub struct Draft {
    indexed: Arc<IndexedGraph>,
    new_nodes: PendingNames,
    new_labels: PendingNames,
    node_edits: NodeEdits,
    /// The weights of the added edges. No set is empty.
    added: HashMap<UnweightedEdge, HashSet<Decimal>>,
    /// Edges of the indexed graph.
    removed: HashSet<Edge>,
    /// How many edges carry each label; counted at the first removal, before which all have some.
    label_uses: Option<HashMap<LabelId, usize>>,
    /// Covers every weight present, and perhaps some that were removed; found at the first need.
    weight_range: Option<WeightRange>,
}

/// An edge without its weight.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct UnweightedEdge {
    source: NodeId,
    label: LabelId,
    target: NodeId,
}

impl Draft {
    /// The graph with no edits yet.
    pub fn new(graph: Arc<IndexedGraph>) -> Self {
        Self {
            indexed: graph,
            ..Self::default()
        }
    }

    /// The graph as of the last indexing, for names and prefixes.
    pub fn indexed(&self) -> &Arc<IndexedGraph> {
        &self.indexed
    }

    /// The names that edits have brought since the last indexing.
    pub fn new_names(&self, role: Role) -> &NameInterner {
        self.pending(role).names()
    }

    /// Whether [`Self::index`] could give another graph than [`Self::indexed`].
    pub fn is_edited(&self) -> bool {
        let has_new_nodes = self.new_nodes.names().len() > 0;
        let has_edge_edits = !self.added.is_empty() || !self.removed.is_empty();
        has_new_nodes || has_edge_edits || !self.node_edits.is_empty()
    }

    /// The full name that `term` stands for, as [`IndexedGraph::resolve`] will find it once the
    /// edits are indexed.
    pub fn resolve(&self, role: Role, term: &Term, prefixes: &Prefixes) -> Result<Option<&str>> {
        let names = CurrentNames { draft: self, role };
        let id = names.resolve(role, term, prefixes)?;
        Ok(id.map(|id| self.pending(role).get(self.indexed.names(role), id)))
    }

    /// Adds an edge by its full names. False if the graph has that edge already.
    pub fn add(&mut self, [source, label, target]: [&str; 3], weight: Decimal) -> Result<bool> {
        self.admit(weight)?;
        let link = UnweightedEdge {
            source: self.intern_node(source)?,
            label: LabelId::new(self.new_labels.intern(&self.indexed.labels, label)?),
            target: self.intern_node(target)?,
        };

        let graph = &self.indexed;
        let is_indexed = self
            .indexed_edges(link)
            .any(|edge| graph.weight(edge) == weight);
        let is_new = !is_indexed && self.added.entry(link).or_default().insert(weight);
        if is_new && let Some(uses) = &mut self.label_uses {
            *uses.entry(link.label).or_default() += 1;
        }
        Ok(is_new)
    }

    /// Removes the edges with these full names, of one weight or of any; says how many there were.
    pub fn remove(&mut self, names: [&str; 3], weight: Option<Decimal>) -> usize {
        let Some(link) = self.find_link(names) else {
            return 0;
        };
        let mut uses = self.take_label_uses();

        let count = self.remove_indexed(link, weight) + self.remove_added(link, weight);
        *uses.entry(link.label).or_default() -= count;
        self.label_uses = Some(uses);
        count
    }

    /// The graph with all edits made, in time linear in its size.
    pub fn index(&self, budget: &Budget) -> Result<IndexedGraph> {
        let graph = &self.indexed;
        let mut builder = Builder::default();
        builder.metadata = Metadata {
            places: 0,
            ..graph.metadata.clone()
        };

        let nodes = self.copy_nodes(&mut builder, budget)?;

        // Interned in this order, the labels keep the numbers that the edges know them by.
        for name in graph.labels.iter().chain(self.new_labels.names().iter()) {
            builder.labels.intern(name)?;
        }

        for edge in self.kept_edges() {
            budget.spend(1)?;
            let weight = graph.weight(edge);
            builder.add_interned(nodes[edge.source], edge.label, nodes[edge.target], weight)?;
        }
        for (link, weights) in &self.added {
            for &weight in weights {
                builder.add_interned(nodes[link.source], link.label, nodes[link.target], weight)?;
            }
        }
        builder.finish(budget)
    }

    fn pending(&self, role: Role) -> &PendingNames {
        match role {
            Role::Node => &self.new_nodes,
            Role::Label => &self.new_labels,
        }
    }

    fn find_link(&self, [source, label, target]: [&str; 3]) -> Option<UnweightedEdge> {
        let graph = &self.indexed;
        Some(UnweightedEdge {
            source: NodeId::new(self.new_nodes.find(&graph.nodes, source)?),
            label: LabelId::new(self.new_labels.find(&graph.labels, label)?),
            target: NodeId::new(self.new_nodes.find(&graph.nodes, target)?),
        })
    }

    /// The edges of the indexed graph that were not removed.
    fn kept_edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let edges = self.indexed.edges();
        edges.filter(|edge| !self.removed.contains(edge))
    }

    /// Those of [`Self::kept_edges`] that run along `link`.
    fn indexed_edges(&self, link: UnweightedEdge) -> impl Iterator<Item = Edge> + '_ {
        let UnweightedEdge {
            source,
            label,
            target,
        } = link;
        let graph = &self.indexed;
        let rows = graph.forward.rows();

        let has_ends = source.max(target).index() < graph.nodes.len();
        let positions = if has_ends && label.index() < graph.labels.len() {
            rows.between(source, label, target)
        } else {
            0..0
        };
        positions
            .map(move |at| Edge {
                source,
                label,
                target,
                units: rows.units(at),
            })
            .filter(|edge| !self.removed.contains(edge))
    }

    fn remove_indexed(&mut self, link: UnweightedEdge, weight: Option<Decimal>) -> usize {
        let edges: Vec<Edge> = self
            .indexed_edges(link)
            .filter(|&edge| weight.is_none_or(|weight| weight == self.indexed.weight(edge)))
            .collect();
        self.removed.extend(&edges);
        edges.len()
    }

    fn remove_added(&mut self, link: UnweightedEdge, weight: Option<Decimal>) -> usize {
        let Some(mut weights) = self.added.remove(&link) else {
            return 0;
        };
        let Some(weight) = weight else {
            return weights.len();
        };

        let was_there = weights.remove(&weight);
        if !weights.is_empty() {
            self.added.insert(link, weights);
        }
        usize::from(was_there)
    }

    fn take_label_uses(&mut self) -> HashMap<LabelId, usize> {
        if let Some(uses) = self.label_uses.take() {
            return uses;
        }
        let mut uses = HashMap::new();
        for edge in self.kept_edges() {
            *uses.entry(edge.label).or_default() += 1;
        }
        for (link, weights) in &self.added {
            *uses.entry(link.label).or_default() += weights.len();
        }
        uses
    }

    /// Refuses a weight that could not be held beside those present.
    fn admit(&mut self, weight: Decimal) -> Result<()> {
        if weight.units == INFINITE {
            return Ok(());
        }
        let widened = match self.weight_range.map(|range| range.with(weight)) {
            Some(Ok(widened)) => widened,
            // What stands in the way may have been removed, so only a fresh look can refuse.
            Some(Err(_)) | None => self.measure_weights()?.with(weight)?,
        };
        self.weight_range = Some(widened);
        Ok(())
    }

    fn measure_weights(&self) -> Result<WeightRange> {
        let kept = self.kept_edges().map(|edge| self.indexed.weight(edge));
        let added = self.added.values().flatten().copied();
        kept.chain(added)
            .filter(|weight| weight.units != INFINITE)
            .try_fold(WeightRange::EMPTY, WeightRange::with)
    }
}

/// What decides whether finite weights fit in one fixed-point form.
#[derive(Debug, Clone, Copy)]
struct WeightRange {
    /// The most decimal places of any.
    places: u8,
    greatest: Decimal,
}

impl WeightRange {
    const EMPTY: Self = Self {
        places: 0,
        greatest: Decimal::ZERO,
    };

    /// The range with one weight more; an error if they do not all fit.
    fn with(self, weight: Decimal) -> Result<Self> {
        let places = self.places.max(weight.places);
        let is_greater = weight.units_at(places)? > self.greatest.units_at(places)?;
        let greatest = if is_greater { weight } else { self.greatest };
        Ok(Self { places, greatest })
    }
}

/// The nodes or labels that a draft would have if it were indexed.
struct CurrentNames<'a> {
    draft: &'a Draft,
    role: Role,
}

impl CurrentNames<'_> {
    fn indexed(&self) -> &NameTable {
        self.draft.indexed.names(self.role)
    }

    fn pending(&self) -> &PendingNames {
        self.draft.pending(self.role)
    }

    /// A node outlives its edges, and a label does not.
    fn is_present(&self, id: u32) -> bool {
        match (self.role, &self.draft.label_uses) {
            (Role::Label, Some(uses)) => uses.get(&LabelId::new(id)).is_some_and(|&uses| uses > 0),
            (Role::Label, None) => true,
            (Role::Node, _) => !self.draft.node_edits.removed.contains(&NodeId::new(id)),
        }
    }
}

impl Lookup for CurrentNames<'_> {
    fn name(&self, id: u32) -> &str {
        self.pending().get(self.indexed(), id)
    }

    fn exactly(&self, name: &str) -> Option<u32> {
        let id = self.pending().find(self.indexed(), name);
        id.filter(|&id| self.is_present(id))
    }

    fn with_alias(&self, alias: &str) -> Vec<u32> {
        let mut ids = self.indexed().with_alias(alias);
        ids.extend(self.pending().with_alias(alias));
        ids.retain(|&id| self.is_present(id));
        ids
    }

    fn called(&self, name: &str) -> Vec<u32> {
        match self.role {
            Role::Node => self.draft.nodes_called(name),
            Role::Label => Vec::new(),
        }
    }
}
