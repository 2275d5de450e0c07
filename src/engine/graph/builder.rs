//! Collects edges in any order and indexes them as an [`IndexedGraph`].

use super::sorting::{EdgeArrays, EdgeSorter};
use super::{
    Adjacency, AttributesBuilder, IndexedGraph, LabelId, Metadata, NameInterner, NodeId, Packing,
};
use crate::support::budget::Budget;
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::{ErrorKind, Result};
use crate::support::id::Id;

/// Below this many edges a second thread costs more than it saves.
const PARALLEL_FROM: usize = 20_000;

/// A graph being read. Its ids follow the order of arrival, and [`Builder::finish`] changes them.
#[derive(Debug, Clone, Default)]
pub struct Builder {
    /// The names of the nodes so far.
    pub nodes: NameInterner<NodeId>,
    /// The names of the labels so far.
    pub labels: NameInterner<LabelId>,
    /// The attributes of the nodes so far.
    pub attributes: AttributesBuilder,
    /// Passed on to the graph. What it says of the weights is the builder's to fill in.
    pub metadata: Metadata,
    edges: EdgeList,
}

impl Builder {
    /// A builder that holds all of `graph`, in which nodes and labels have the ids they have there.
    pub fn from_graph(graph: &IndexedGraph, budget: &Budget) -> Result<Self> {
        let mut builder = Self {
            metadata: graph.metadata.clone(),
            ..Self::default()
        };
        for name in graph.nodes.iter() {
            budget.spend(8)?;
            builder.nodes.intern(name)?;
        }
        for name in graph.labels.iter() {
            builder.labels.intern(name)?;
        }
        for edge in graph.edges() {
            budget.spend(1)?;
            builder.add_interned(edge.source, edge.label, edge.target, graph.weight(edge))?;
        }
        builder.attributes.copy(&graph.attributes, &Some, budget)?;
        Ok(builder)
    }

    /// How many edges were added, equal ones included.
    pub fn len(&self) -> usize {
        self.edges.units.len()
    }

    /// Adds an edge by its names; with `both_ways`, as [`Self::add_both_ways`] does.
    pub fn add(
        &mut self,
        [source, label, target]: [&str; 3],
        weight: Decimal,
        both_ways: bool,
    ) -> Result<()> {
        let source = self.nodes.intern(source)?;
        let label = self.labels.intern(label)?;
        let target = self.nodes.intern(target)?;
        if both_ways {
            self.add_both_ways(source, label, target, weight)
        } else {
            self.add_interned(source, label, target, weight)
        }
    }

    /// Adds an edge whose names are in `self.nodes` and `self.labels`.
    #[inline]
    pub fn add_interned(
        &mut self,
        source: NodeId,
        label: LabelId,
        target: NodeId,
        weight: Decimal,
    ) -> Result<()> {
        if self.len() >= u32::MAX as usize {
            return Err(ErrorKind::Limit.error("the graph passes the limit of 4,294,967,295 edges"));
        }
        if weight.places > self.metadata.places {
            self.widen(weight.places)?;
        }
        let units = weight.units_at(self.metadata.places)?;

        self.edges.sources.push(source);
        self.edges.labels.push(label);
        self.edges.targets.push(target);
        self.edges.units.push(units);
        Ok(())
    }

    /// Adds the edge, and the opposite one too unless it is a loop.
    pub fn add_both_ways(
        &mut self,
        a: NodeId,
        label: LabelId,
        b: NodeId,
        weight: Decimal,
    ) -> Result<()> {
        self.add_interned(a, label, b, weight)?;
        if a != b {
            self.add_interned(b, label, a, weight)?;
        }
        Ok(())
    }

    /// The graph. Labels that no edge carries are left out; nodes stay.
    pub fn finish(self, budget: &Budget) -> Result<IndexedGraph> {
        let mut edges = self.edges;
        let mut metadata = self.metadata;
        metadata.has_infinite_weight = edges.units.contains(&INFINITE);

        let mut is_carried = vec![false; self.labels.len()];
        for &label in &edges.labels {
            is_carried[label] = true;
        }
        let (labels, label_ranks) = self.labels.into_sorted(|label| is_carried[label]);
        let (nodes, node_ranks) = self.nodes.into_sorted(|_| true);
        renumber(&mut edges.labels, &label_ranks, budget)?;
        renumber(&mut edges.sources, &node_ranks, budget)?;
        renumber(&mut edges.targets, &node_ranks, budget)?;

        let attributes = self.attributes.finish(&node_ranks);
        budget.check()?;

        let greatest_finite_units = edges.greatest_finite_units();
        let sorter = EdgeSorter {
            node_count: nodes.len(),
            packing: Packing::fitting(nodes.len(), labels.len(), greatest_finite_units),
            keeps_duplicates: metadata.keeps_duplicates,
        };
        let adjacency = edges.sort_both_ways(sorter, budget)?;
        Ok(IndexedGraph {
            attributes,
            greatest_finite_units: greatest_finite_units.into(),
            ..IndexedGraph::assemble(nodes, labels, adjacency, metadata)
        })
    }

    /// Happens at most nine times, once for each further decimal place.
    #[cold]
    fn widen(&mut self, places: u8) -> Result<()> {
        for units in &mut self.edges.units {
            // Left unnormalized, which spares a division for each edge.
            let weight = Decimal {
                units: *units,
                places: self.metadata.places,
            };
            *units = weight.units_at(places)?;
        }
        self.metadata.places = places;
        Ok(())
    }
}

/// The edges, in a column for each part.
#[derive(Debug, Clone, Default)]
struct EdgeList {
    sources: Vec<NodeId>,
    labels: Vec<LabelId>,
    targets: Vec<NodeId>,
    units: Vec<u64>,
}

impl EdgeList {
    fn greatest_finite_units(&self) -> u64 {
        // One more turns `inf` into 0, which needs no branch.
        let successors = self.units.iter().map(|units| units.wrapping_add(1));
        successors.max().unwrap_or(0).saturating_sub(1)
    }

    /// The edges by source, and by target.
    fn sort_both_ways(&self, sorter: EdgeSorter, budget: &Budget) -> Result<[Adjacency; 2]> {
        let limits = budget.limits();
        let sort = |near: &[NodeId], far: &[NodeId]| {
            let columns = EdgeArrays {
                near,
                labels: &self.labels,
                far,
                units: &self.units,
            };
            sorter.sort(&columns, &limits.budget())
        };
        let by_source = || sort(&self.sources, &self.targets);
        let by_target = || sort(&self.targets, &self.sources);

        if self.units.len() < PARALLEL_FROM {
            return Ok([by_source()?, by_target()?]);
        }
        let (forward, backward) = rayon::join(by_source, by_target);
        Ok([forward?, backward?])
    }
}

/// Replaces each id by its rank.
fn renumber<I: Id>(ids: &mut [I], ranks: &[u32], budget: &Budget) -> Result<()> {
    for id in ids {
        *id = I::from_number(ranks[id.number() as usize]);
    }
    budget.check()
}
