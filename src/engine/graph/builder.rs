//! Collects edges in any order and indexes them as an [`IndexedGraph`].

use super::adjacency::{Adjacency, Columns, Packing};
use super::{IndexedGraph, LabelId, Metadata, NameInterner, NodeId};
use crate::support::budget::Budget;
use crate::support::decimal::{Decimal, INFINITE};
use crate::support::error::{ErrorKind, Result};
use crate::support::id::Id;

/// Below this many edges a second thread costs more than it saves.
const PARALLEL_FROM: usize = 20_000;

#[derive(Debug, Clone, Default)]
pub struct Builder {
    pub nodes: NameInterner<NodeId>,
    pub labels: NameInterner<LabelId>,
    pub metadata: Metadata,
    sources: Vec<NodeId>,
    edge_labels: Vec<LabelId>,
    targets: Vec<NodeId>,
    units: Vec<u64>,
}

impl Builder {
    /// How many edges were added, equal ones included.
    pub fn len(&self) -> usize {
        self.units.len()
    }

    pub fn add(
        &mut self,
        [source, label, target]: [&str; 3],
        weight: Decimal,
        both_ways: bool,
    ) -> Result<()> {
        let (source, label, target) = (
            self.nodes.intern(source)?,
            self.labels.intern(label)?,
            self.nodes.intern(target)?,
        );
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
        self.units.push(weight.units_at(self.metadata.places)?);
        self.sources.push(source);
        self.edge_labels.push(label);
        self.targets.push(target);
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
        if a == b {
            Ok(())
        } else {
            self.add_interned(b, label, a, weight)
        }
    }

    /// Happens at most nine times, once for each further decimal place.
    #[cold]
    fn widen(&mut self, places: u8) -> Result<()> {
        for units in &mut self.units {
            *units = Decimal {
                units: *units,
                places: self.metadata.places,
            }
            .units_at(places)?;
        }
        self.metadata.places = places;
        Ok(())
    }

    /// Labels that no edge carries are left out; nodes stay.
    pub fn finish(mut self, budget: &Budget) -> Result<IndexedGraph> {
        let mut carried = vec![false; self.labels.len()];
        self.edge_labels
            .iter()
            .for_each(|&label| carried[label] = true);
        let (labels, label_ranks) = self.labels.into_sorted(|label| carried[label]);
        let (nodes, node_ranks) = self.nodes.into_sorted(|_| true);

        renumber(&mut self.edge_labels, &label_ranks, budget)?;
        renumber(&mut self.sources, &node_ranks, budget)?;
        renumber(&mut self.targets, &node_ranks, budget)?;
        let greatest = self
            .units
            .iter()
            .map(|units| units.wrapping_add(1))
            .max()
            .unwrap_or(0)
            .saturating_sub(1);
        self.metadata.has_infinite_weight = self.units.contains(&INFINITE);

        let (packing, limits) = (
            Packing::fitting(nodes.len(), labels.len(), greatest),
            budget.limits(),
        );
        let index = |near: &[NodeId], far: &[NodeId]| {
            let columns = Columns {
                near,
                labels: &self.edge_labels,
                far,
                units: &self.units,
            };
            Adjacency::build(
                &columns,
                nodes.len(),
                packing,
                self.metadata.keeps_duplicates,
                &limits.budget(),
            )
        };
        let (forward, backward) = (
            || index(&self.sources, &self.targets),
            || index(&self.targets, &self.sources),
        );
        let (forward, backward) = if self.units.len() < PARALLEL_FROM {
            (forward(), backward())
        } else {
            rayon::join(forward, backward)
        };
        Ok(IndexedGraph::assemble(
            nodes,
            labels,
            [forward?, backward?],
            self.metadata,
        ))
    }
}

/// Replaces each id by its rank.
fn renumber<I: Id>(ids: &mut [I], ranks: &[u32], budget: &Budget) -> Result<()> {
    for id in ids {
        *id = I::from_number(ranks[id.number() as usize]);
    }
    budget.check()
}
