//! The part of an attached graph that has been fetched, and a record of what was asked for.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::remote;
use super::store::{EdgeEnd, FetchedEdge, Naming};
use crate::engine::graph::{Builder, IndexedGraph, LabelId, NodeId};
use crate::engine::query::LabelSet;
use crate::support::budget::Budget;
use crate::support::error::Result;
use crate::support::text::clipped;

/// The edges at hand.
#[derive(Default)]
pub struct Held {
    builder: Builder,
    /// The builder's edges, once indexed and until they change.
    graph: Option<Arc<IndexedGraph>>,
    neighbourhoods: HashMap<(NodeId, EdgeEnd), Neighbourhood>,
    /// The labels that some held edge has.
    carried_labels: HashSet<LabelId>,
    /// For each blank node, the number of the reply that it came in.
    blank_nodes: HashMap<NodeId, u64>,
    replies: u64,
}

/// A request for the edges that have one of some nodes at one end.
pub struct EdgeRequest<'a> {
    pub nodes: &'a [NodeId],
    pub end: EdgeEnd,
    pub labels: &'a LabelSet,
}

/// A held edge, seen from one of its ends.
#[derive(Clone, Copy)]
pub struct HeldEdge {
    pub label: LabelId,
    pub node: NodeId,
}

/// The edges that have one node at one end. It has all of them whose labels were asked for.
#[derive(Default)]
struct Neighbourhood {
    asked: LabelSet,
    neighbours: Vec<HeldEdge>,
}

impl Held {
    /// The edges as a graph.
    pub fn graph(&mut self, budget: &Budget) -> Result<Arc<IndexedGraph>> {
        if let Some(graph) = &self.graph {
            return Ok(graph.clone());
        }
        let graph = Arc::new(self.builder.clone().finish(budget)?);
        Ok(self.graph.insert(graph).clone())
    }

    /// The graph, if it is indexed already.
    pub fn last_graph(&self) -> Option<&Arc<IndexedGraph>> {
        self.graph.as_ref()
    }

    /// The names of the nodes and labels.
    pub fn names(&self) -> &Builder {
        &self.builder
    }

    /// Holds a node, with or without edges.
    pub fn add_node(&mut self, name: &str) -> Result<NodeId> {
        if self.builder.nodes.find(name).is_none() {
            self.graph = None;
        }
        self.builder.nodes.intern(name)
    }

    /// Lets the graph answer to another spelling of a node's name.
    pub fn add_synonym(&mut self, spelling: &str, name: &str) {
        let synonyms = &mut self.builder.metadata.synonyms;
        if synonyms.insert(spelling.into(), name.into()).as_deref() != Some(name) {
            self.graph = None;
        }
    }

    /// Numbers a label, whether or not an edge has it.
    pub fn add_label(&mut self, name: &str) -> Result<LabelId> {
        self.builder.labels.intern(name)
    }

    /// Whether a held edge has this label.
    pub fn carries(&self, label: LabelId) -> bool {
        self.carried_labels.contains(&label)
    }

    /// If the node is blank, the number of the reply that it came in.
    pub fn reply_of_blank(&self, node: NodeId) -> Option<u64> {
        self.blank_nodes.get(&node).copied()
    }

    /// The held edges that have `node` at that end.
    pub fn neighbours(&self, node: NodeId, end: EdgeEnd) -> &[HeldEdge] {
        match self.neighbourhoods.get(&(node, end)) {
            Some(neighbourhood) => &neighbourhood.neighbours,
            None => &[],
        }
    }

    /// Those of `labels` that have not been asked for with `node` at that end.
    pub fn lacking(&self, node: NodeId, end: EdgeEnd, labels: LabelSet) -> LabelSet {
        match self.neighbourhoods.get(&(node, end)) {
            Some(neighbourhood) => labels.without(&neighbourhood.asked),
            None => labels,
        }
    }

    /// Keeps the reply to a request. If that fails, nothing at all stays held, so that half a
    /// reply cannot pass for a whole one later.
    pub fn keep(
        &mut self,
        request: &EdgeRequest<'_>,
        mut edges: Vec<FetchedEdge>,
        naming: Naming,
    ) -> Result<()> {
        self.replies += 1;
        for &node in request.nodes {
            let neighbourhood = self.neighbourhoods.entry((node, request.end)).or_default();
            neighbourhood.asked = neighbourhood.asked.union(request.labels);
        }

        let outcome = self.keep_edges(&mut edges, request.end, naming);
        if outcome.is_err() {
            *self = Self::default();
        }
        outcome
    }

    fn keep_edges(
        &mut self,
        edges: &mut [FetchedEdge],
        end: EdgeEnd,
        naming: Naming,
    ) -> Result<()> {
        if naming == Naming::Rdf {
            self.rename_blank_nodes(edges)?;
        }
        for edge in edges {
            self.keep_edge(edge, end)?;
        }
        Ok(())
    }

    /// Two replies may use one label for different nodes, so each gets a name of our own.
    fn rename_blank_nodes(&mut self, edges: &mut [FetchedEdge]) -> Result<()> {
        let mut numbers: HashMap<String, usize> = HashMap::new();
        let names = edges
            .iter_mut()
            .flat_map(|edge| [&mut edge.source, &mut edge.target]);

        for name in names.filter(|name| name.starts_with("_:")) {
            let next = numbers.len() + 1;
            let number = numbers.entry(std::mem::take(name)).or_insert(next);
            *name = format!("_:r{}b{number}", self.replies);

            let node = self.builder.nodes.intern(name)?;
            self.blank_nodes.insert(node, self.replies);
        }
        Ok(())
    }

    fn keep_edge(&mut self, edge: &FetchedEdge, end: EdgeEnd) -> Result<()> {
        let source = self.builder.nodes.intern(&edge.source)?;
        let target = self.builder.nodes.intern(&edge.target)?;
        let label = self.builder.labels.intern(&edge.label)?;
        let (near, far) = match end {
            EdgeEnd::Source => (source, target),
            EdgeEnd::Target => (target, source),
        };

        let Some(neighbourhood) = self.neighbourhoods.get_mut(&(near, end)) else {
            return Err(remote(format!(
                "the database answered with `{}`, which was not asked for: it treats names as \
                 equal that are not the same text",
                clipped(self.builder.nodes.get(near), 80)
            )));
        };
        neighbourhood.neighbours.push(HeldEdge { label, node: far });

        self.carried_labels.insert(label);
        self.graph = None;
        self.builder
            .add_interned(source, label, target, edge.weight)
    }
}
