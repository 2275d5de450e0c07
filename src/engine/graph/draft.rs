//! A graph under edit. Edits are noted in constant time and indexed together when the graph is next read.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::{
    Builder, Edge, IndexedGraph, LabelId, Metadata, NameInterner, NameTable, NodeId, Role,
};
use crate::support::budget::Budget;
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::Result;

/// New names are numbered on from those of the indexed graph.
type Link = (NodeId, LabelId, NodeId);

#[derive(Debug, Clone, Default)]
pub struct Draft {
    indexed: Arc<IndexedGraph>,
    new_nodes: NameInterner,
    new_labels: NameInterner,
    added: HashSet<(Link, Decimal)>,
    /// The weights in `added` for each link, so that a removal need not search.
    added_weights: HashMap<Link, Vec<Decimal>>,
    removed: HashSet<Edge>,
    /// The most places and the greatest weight so far, to refuse an edge that could not be held beside them.
    extremes: Option<(u8, Decimal)>,
}

impl Draft {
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

    pub fn new_names(&self, role: Role) -> &NameInterner {
        if role == Role::Node {
            &self.new_nodes
        } else {
            &self.new_labels
        }
    }

    /// False if the graph has that edge already.
    pub fn add(&mut self, [source, label, target]: [&str; 3], weight: Decimal) -> Result<bool> {
        self.admit(weight)?;
        let graph = &self.indexed;
        let link = (
            NodeId::new(intern(&graph.nodes, &mut self.new_nodes, source)?),
            LabelId::new(intern(&graph.labels, &mut self.new_labels, label)?),
            NodeId::new(intern(&graph.nodes, &mut self.new_nodes, target)?),
        );
        let present = self
            .indexed_edges(link)
            .any(|edge| self.indexed.weight(edge) == weight);
        let is_new = !present && self.added.insert((link, weight));
        if is_new {
            self.added_weights.entry(link).or_default().push(weight);
        }
        Ok(is_new)
    }

    /// Removes the edges with these names, of one weight or of any; returns how many there were.
    pub fn remove(&mut self, [source, label, target]: [&str; 3], weight: Option<Decimal>) -> usize {
        let node = |name: &str| find(&self.indexed.nodes, &self.new_nodes, name).map(NodeId::new);
        let label = find(&self.indexed.labels, &self.new_labels, label).map(LabelId::new);
        let (Some(source), Some(label), Some(target)) = (node(source), label, node(target)) else {
            return 0;
        };
        let link = (source, label, target);
        let chosen = |other: Decimal| weight.is_none_or(|weight| weight == other);
        let old: Vec<Edge> = self
            .indexed_edges(link)
            .filter(|&edge| chosen(self.indexed.weight(edge)))
            .collect();
        let mut count = old.len();
        self.removed.extend(old);
        if let Some(weights) = self.added_weights.get_mut(&link) {
            for gone in weights.extract_if(.., |other| chosen(*other)) {
                count += usize::from(self.added.remove(&(link, gone)));
            }
        }
        count
    }

    pub fn is_edited(&self) -> bool {
        !(self.added.is_empty() && self.removed.is_empty() && self.new_nodes.len() == 0)
    }

    /// The graph with all edits made, in time linear in its size.
    pub fn index(&self, budget: &Budget) -> Result<IndexedGraph> {
        let graph = &self.indexed;
        let mut builder = Builder::default();
        builder.metadata = Metadata {
            places: 0,
            ..graph.metadata.clone()
        };
        for name in graph.nodes.iter().chain(self.new_nodes.iter()) {
            budget.spend(8)?;
            builder.nodes.intern(name)?;
        }
        for name in graph.labels.iter().chain(self.new_labels.iter()) {
            builder.labels.intern(name)?;
        }
        for edge in graph.edges().filter(|edge| !self.removed.contains(edge)) {
            budget.spend(1)?;
            builder.add_interned(edge.source, edge.label, edge.target, graph.weight(edge))?;
        }
        for &((source, label, target), weight) in &self.added {
            builder.add_interned(source, label, target, weight)?;
        }
        builder.finish(budget)
    }

    fn indexed_edges(&self, (source, label, target): Link) -> impl Iterator<Item = Edge> + '_ {
        let (graph, rows) = (&self.indexed, self.indexed.forward.rows());
        let known =
            source.max(target).index() < graph.nodes.len() && label.index() < graph.labels.len();
        let positions = if known {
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

    fn admit(&mut self, weight: Decimal) -> Result<()> {
        if weight.units == INFINITE {
            return Ok(());
        }
        let graph = &self.indexed;
        let (places, greatest) = *self.extremes.get_or_insert_with(|| {
            let units = graph
                .edges()
                .map(|edge| edge.units)
                .filter(|&units| units != INFINITE)
                .max();
            (
                graph.metadata.places,
                Decimal::new(units.unwrap_or(0), graph.metadata.places),
            )
        });
        let places = places.max(weight.places);
        let is_greater = weight.units_at(places)? > greatest.units_at(places)?;
        self.extremes = Some((places, if is_greater { weight } else { greatest }));
        Ok(())
    }
}

fn find(old: &NameTable, new: &NameInterner, name: &str) -> Option<u32> {
    old.find(name)
        .or_else(|| Some(old.len() as u32 + new.find(name)?))
}

fn intern(old: &NameTable, new: &mut NameInterner, name: &str) -> Result<u32> {
    old.find(name)
        .map_or_else(|| Ok(old.len() as u32 + new.intern(name)?), Ok)
}
